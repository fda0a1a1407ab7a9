#include "hints/array_lemmas.hpp"

namespace resqu {

namespace {

// For lists: the function equals its tail from the cursor on.
class ListLemmas final : public ArrayLemmas {
public:
    ListLemmas(const Subfunctions& subfunctions, Span<Edge> functions, Prover& prover) : prover_(prover) {
        for (size_t rank = 0; rank < functions.size(); ++rank) {
            const Edge function = functions[rank];
            cursors_.push(
                {subfunctions.tails[rank].span(), function, function, {prover.take_slot(), prover.take_slot()}});
        }
    }

    void force(u32 rank, Edge value, Hints& hints) override {
        const Cursor& cursor = cursors_[rank];
        if (cursor.function.is_constant() && cursor.tail == cursor.function) return;
        if (!value.is_constant()) {
            hints.two_levels(cursor.tail).lemma(cursor.implies[0]).lemma(cursor.implies[1]);
        } else {
            hints.downwards(cursor.tail).lemma(cursor.implies[value == true_edge]);
        }
    }

    void pass(u32 rank, Edge value, u32 never_fires) override {
        Cursor& cursor = cursors_[rank];
        if (cursor.rests.empty()) return;
        const Edge rest = cursor.rests[cursor.rests.size() - 1];
        --cursor.rests.count;
        if (cursor.rests.size() >= 32) __builtin_prefetch(cursor.rests.end() - 32);
        if (rest == value || rest == cursor.tail) return;
        for (bool holds : {false, true}) {
            Hints& hints = prover_.hints().lemma(never_fires).lemma(cursor.implies[holds]);
            value.is_constant() ? hints.gate(cursor.tail) : hints.two_levels(cursor.tail);
            prover_.prove(cursor.implies[holds], {rest ^ holds, ~cursor.function ^ holds}, hints);
        }
        cursor.tail = rest;
    }

private:
    struct Cursor {
        Span<Edge> rests;  // of the subfunctions; the last is that of the node at the cursor
        Edge function, tail;
        u32 implies[2];  // by value: where the tail has it, so has the function
    };

    Prover& prover_;
    Buffer<Cursor> cursors_;
};

// For trees: a path from the root to the cursor. Each segment on it decides the function wherever it
// does not pass, since all before it do pass.
class TreeLemmas final : public ArrayLemmas {
public:
    TreeLemmas(const Subfunctions& subfunctions, Span<Edge> functions, Prover& prover)
        : subfunctions_(subfunctions),
          functions_(functions),
          prover_(prover),
          paths_(functions.size()),
          done_(take_pair()) {}

    void force(u32 rank, Edge, Hints& hints) override {
        const DecisionTree& tree = *subfunctions_.trees[rank];
        Buffer<Visit>& path = paths_[rank];
        if (path.empty()) path.push({0, tree.size(), take_pair(), take_pair()});
        while (path.back().high - path.back().low > 1) enter(rank, path.back().low, middle(path.back()));
        const Visit& leaf = path.back();
        hints.gate(tree.segment(leaf.low, leaf.high).sets).lemma(leaf.decides.sets).lemma(leaf.decides.passes);
    }

    void pass(u32 rank, Edge, u32 never_fires) override {
        const DecisionTree& tree = *subfunctions_.trees[rank];
        Buffer<Visit>& path = paths_[rank];
        if (path.back().high == tree.size()) return;
        const Segment leaf = tree.segment(path.back().low, path.back().high);
        prove_passed(leaf, prover_.hints().lemma(never_fires).gate(leaf.sets));
        for (size_t high = leave(path); high == path.back().high; high = leave(path)) {
            const Segment both = tree.segment(path.back().low, path.back().high);
            prove_passed(both, halves(both, path.back()).lemma(done_.sets).lemma(done_.passes));
        }
        prover_.swap(done_.sets, path.back().first_half.sets);
        prover_.swap(done_.passes, path.back().first_half.passes);
        enter(rank, middle(path.back()), path.back().high);
    }

private:
    struct Slots {
        u32 sets, passes;
    };
    struct Visit {
        size_t low, high;
        Slots decides;
        Slots first_half;  // once it is done: it never sets, and always passes
    };

    static size_t middle(const Visit& visit) { return DecisionTree::middle(visit.low, visit.high); }
    Slots take_pair() { return {prover_.take_slot(), prover_.take_slot()}; }

    Hints& halves(Segment whole, const Visit& visit) {
        Hints& hints = prover_.hints().lemma(visit.first_half.sets).lemma(visit.first_half.passes);
        return hints.two_levels(whole.sets).gate(whole.passes);
    }

    void enter(u32 rank, size_t low, size_t high) {
        const DecisionTree& tree = *subfunctions_.trees[rank];
        const Visit parent = paths_[rank].back(), child{low, high, take_pair(), take_pair()};
        const Hints& hints = halves(tree.segment(parent.low, parent.high), parent)
                                 .lemma(parent.decides.sets)
                                 .lemma(parent.decides.passes);
        const auto [sets, passes] = tree.segment(low, high);
        prover_.prove(child.decides.sets, {~sets, functions_[rank]}, hints);
        prover_.prove(child.decides.passes, {sets, passes, ~functions_[rank]}, hints);
        paths_[rank].push(child);
    }

    // Gives where the segment ended.
    size_t leave(Buffer<Visit>& path) {
        const Visit left = path.pop();
        for (Slots pair : {left.decides, left.first_half}) prover_.free_slot(pair.sets), prover_.free_slot(pair.passes);
        return left.high;
    }

    void prove_passed(Segment segment, const Hints& hints) {
        prover_.prove(done_.sets, {~segment.sets}, hints);
        prover_.prove(done_.passes, {segment.passes}, hints);
    }

    const Subfunctions& subfunctions_;
    Span<Edge> functions_;
    Prover& prover_;
    std::vector<Buffer<Visit>> paths_;
    Slots done_;  // for the segment that the cursor has just left
};

}  // namespace

std::unique_ptr<ArrayLemmas> ArrayLemmas::make(Shape shape, const Subfunctions& subfunctions, Span<Edge> functions,
                                               Prover& prover) {
    if (shape == Shape::deep) return std::make_unique<ListLemmas>(subfunctions, functions, prover);
    return std::make_unique<TreeLemmas>(subfunctions, functions, prover);
}

}  // namespace resqu
