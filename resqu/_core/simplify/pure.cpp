// A literal whose negation occurs nowhere is made true if it is existential, and false if it is universal.
#include "simplify/techniques.hpp"

namespace resqu::simplify {

void assign_pure_literals(Qcnf& formula) {
    while (formula.may_go_on()) {
        const std::vector<Var> touched = formula.take_touched(Technique::pure);
        if (touched.empty()) break;
        for (Var var : touched) {
            const Lit lit = Lit::of(var, formula.count(Lit::of(var)) == 0);
            if (formula.count(lit) && !formula.count(~lit)) formula.assign(formula.is_universal(var) ? ~lit : lit);
        }
    }
    formula.propagate();
}

}  // namespace resqu::simplify
