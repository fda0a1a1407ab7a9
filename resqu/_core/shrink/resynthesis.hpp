// Expresses a truth table over other signals of a window, in few gates.
//
// A term is a signal, or the conjunction of two, that is true only where the function is, or only where it is
// not. It decides those rows. The terms are taken greedily, and form a decision list.
#pragma once

#include "shrink/window.hpp"

namespace resqu {

class Resynthesis {
public:
    using Table = Window::Table;

    void clear() { signals_.clear(); }
    void offer(Edge edge, const Table& table) { signals_.push({edge, table}), signals_.push({~edge, ~table}); }
    // Whether `function` can be had for at most `gates` new ones.
    bool find(const Table& function, size_t gates);
    // What `find` has found.
    Edge build(Aig& aig) const;

private:
    struct Signal {
        Edge edge;
        Table table;
    };
    struct Term {
        Edge left, right;  // `right` is true for a single signal
        bool value;
        Table rows;
        size_t count;

        size_t gates() const { return right != true_edge; }
    };

    void collect(const Table (&rows)[2], bool pairs);
    bool finish(const Table (&rows)[2], size_t gates);

    Buffer<Signal> signals_, binate_;
    Buffer<Term> terms_, chosen_;
};

}  // namespace resqu
