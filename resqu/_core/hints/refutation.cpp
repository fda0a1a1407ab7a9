#include "hints/refutation.hpp"

#include "hints/array_lemmas.hpp"
#include "hints/cube_lemmas.hpp"

namespace resqu {

namespace {

// The certificate as extraction would have built it.
struct Retraced {
    Aig aig;
    Buffer<Edge> edges;  // by rank: an input or a function
    RfaoArrays arrays;
    Shape shape = Shape::deep;
    Subfunctions subfunctions;
};

// Proves each shadow clause, with the certificate's functions in place of the winner's variables.
class ShadowLemmas : public WalkListener {
public:
    ShadowLemmas(Retraced& retraced, const Miter& miter, const Matrix* cubes_of, Prover& prover, Progress& progress)
        : aig_(retraced.aig),
          edges_(retraced.edges.span()),
          rfao_(retraced.arrays),
          miter_(miter),
          prover_(prover),
          progress_(progress),
          conditions_(aig_, edges_, retraced.shape),
          arrays_(ArrayLemmas::make(retraced.shape, retraced.subfunctions, edges_, prover)),
          hints_(aig_, miter),
          forcing_(aig_, miter),
          own_(prover.take_slot()),
          never_fires_(prover.take_slot()) {
        if (cubes_of) cubes_.emplace(aig_, miter, *cubes_of, prover);
    }

    void leaf(const Clause& clause, size_t input) override {
        const Span<Literal> literals = literals_of(kept_.assign(clause));
        if (cubes_) {
            cubes_->prove(own_, literals);
            progress_.report_rarely("validating", 0, 0, miter_.matrix_size());
        } else {
            prover_.prove(own_, literals, hints_.clear().clause(miter_.matrix_clause(input)));
        }
        so_far_ = own_;
    }

    void start(u32 slot) override { so_far_ = slot; }

    void resolved(u32 slot, Code pivot, Span<Merge> merges, const Clause& resolvent) override {
        const Edge in_first = edges_[pivot.rank()] ^ pivot.negated();
        hints_.clear();
        for (const Merge& merge : merges) {
            prove_merge(in_first, edges_[merge.rank], merge.first, merge.merged);
            prove_merge(~in_first, edges_[merge.rank], merge.second, merge.merged);
        }
        hints_.lemma(slot).lemma(so_far_);
        const Span<Literal> literals = literals_of(kept_.assign(resolvent));
        merges.empty() ? prover_.prove(own_, literals, hints_)
                       : prover_.prove_by_cases(own_, literals, in_first, hints_);
        conclude();
    }

    // Were the kept clause false, its nodes would fire and falsify the reduced literals, and so the parent.
    void reduced(const Clause& kept, const Clause& reduced) override {
        const Shadow shadow = kept_.assign(kept), dropped = dropped_.assign(reduced);
        const bool conditional = rfao_.has_condition(reduction_++);
        const Edge fires = conditional ? conditions_.falsified(shadow) : true_edge;
        const Span<Edge> gates = conditional ? conditions_.gates() : Span<Edge>{};
        hints_.clear();
        for (Edge gate : gates) hints_.upwards(gate);
        dropped.each([&](u32 rank, Edge phase) { falsify(fires, rank, phase); });
        prover_.prove(own_, literals_of(shadow), hints_.lemma(so_far_));
        conclude();
        if (conditional) {
            hints_.clear();
            for (size_t i = gates.size(); i-- > 0;) hints_.downwards(gates[i]);
            prover_.prove(never_fires_, {~fires}, hints_.lemma(own_));
        }
        dropped.each([&](u32 rank, Edge phase) { arrays_->pass(rank, ~phase, never_fires_); });
    }

    void finished(const CoreStep& step, const Clause& clause) override {
        assert(borrowed_.empty());
        if (so_far_ != own_) prover_.prove(own_, literals_of(kept_.assign(clause)), hints_.clear().lemma(so_far_));
        prover_.swap(own_, step.slot);
    }

private:
    Span<Literal> literals_of(Shadow shadow) {
        literals_.clear();
        shadow.each(
            [&](u32 rank, Edge phase) { literals_.push(to_literal(effective_literal(aig_, edges_[rank], phase))); });
        return literals_.span();
    }

    // Where an antecedent's literal of the pivot is false, its effective literal implies the merged one.
    void prove_merge(Edge pivot, Edge variable, Edge phase, Edge merged_phase) {
        const Edge before = effective_literal(aig_, variable, phase);
        const Edge after = effective_literal(aig_, variable, merged_phase);
        if (before == after) return;
        const Hints& hints = prover_.hints().two_levels(before).two_levels(merged_phase).two_levels(after);
        prover_.prove_by_cases(borrow_slot(), {pivot, ~before, after}, variable, hints);
    }

    void falsify(Edge fires, u32 rank, Edge phase) {
        if (phase.is_constant()) return arrays_->force(rank, ~phase, hints_);
        const Edge literal = effective_literal(aig_, edges_[rank], phase);
        arrays_->force(rank, ~phase, forcing_.clear());
        prover_.prove_by_cases(borrow_slot(), {~fires, ~literal}, phase, forcing_.two_levels(literal));
    }

    // For a lemma that serves only as a hint for the next shadow clause.
    u32 borrow_slot() {
        borrowed_.push(prover_.take_slot());
        hints_.lemma(borrowed_.back());
        return borrowed_.back();
    }
    void conclude() {
        while (!borrowed_.empty()) prover_.free_slot(borrowed_.pop());
        so_far_ = own_;
    }

    Aig& aig_;
    Span<Edge> edges_;
    const RfaoArrays& rfao_;
    const Miter& miter_;
    Prover& prover_;
    Progress& progress_;
    Conditions conditions_;
    std::unique_ptr<ArrayLemmas> arrays_;
    std::optional<CubeLemmas> cubes_;
    Hints hints_, forcing_;
    const u32 own_, never_fires_;  // slots: the step under way, and that its condition is false
    u32 so_far_ = 0, reduction_ = 0;
    Buffer<u32> borrowed_;
    ShadowStore kept_, dropped_;
    Buffer<Literal> literals_;
};

bool fits(Retraced& retraced, const Ranking& ranking, Progress& progress) {
    for (Shape shape : {Shape::deep, Shape::shallow}) {
        retraced.shape = shape;
        retraced.subfunctions = {};
        retraced.arrays.forget_conditions();
        StrategyBuilder builder(ranking, retraced.arrays, retraced.aig, retraced.edges, shape, progress);
        if (builder.retrace(retraced.subfunctions)) return true;
    }
    return false;
}

}  // namespace

bool propose_refutation(const Miter& miter, RupChecker& checker, const Core& core, const Ranking& ranking,
                        const Matrix& matrix, Progress& progress) {
    Retraced retraced{Aig(miter.first_gate() - 1), {}, RfaoArrays(ranking)};
    for (u32 node = miter.first_gate(); node < miter.cnf.variables(); ++node) {
        const u32 clause = miter.gate_clause(node);
        retraced.aig.append({to_edge(miter.cnf[clause][0]), to_edge(miter.cnf[clause + 1][0])});
        progress.report_rarely("reading gates", node, miter.cnf.variables());
    }
    for (u32 rank = 0; rank < ranking.ranks(); ++rank)
        retraced.edges.push(to_edge(miter.literal_of(ranking.variable(rank))));
    walk(core, ranking, &matrix, retraced.aig, retraced.edges.span(), retraced.arrays, progress, "checking");
    if (!fits(retraced, ranking, progress)) return false;

    Prover prover(retraced.aig, miter, checker, core.slots);
    try {
        ShadowLemmas lemmas(retraced, miter, ranking.cubes() ? &matrix : nullptr, prover, progress);
        walk(core, ranking, &matrix, retraced.aig, retraced.edges.span(), lemmas, progress, "validating");
    } catch (const Refused&) {
        // The checker is left without the empty clause.
    }
    return true;
}

}  // namespace resqu
