; Every y is 5x + 3 for some x, modulo 256.
(assert (forall ((y (_ BitVec 8)))
  (exists ((x (_ BitVec 8)))
    (= (bvadd (bvmul #x05 x) #x03) y))))
(check-sat)
