#include "evidence/derivation.hpp"

#include <stdexcept>

namespace resqu {

namespace {

// 0 for a gate that is a constant or a copy of an operand.
u64 key_of(Edge left, Edge right) {
    if (left < right) std::swap(left, right);
    return right.is_constant() || equal_up_to_sign(left, right) ? 0 : u64{left.raw()} << 32 | right.raw();
}

}  // namespace

Derivation::Derivation(const CanonicalMiter& miter)
    : inputs_(miter.inputs), own_nodes_(miter.nodes()), own_clauses_(miter.clauses()), gates_(1 + inputs_, Gate{}) {
    for (const Gate& gate : miter.gates) {
        if (std::max(gate.left, gate.right).node() >= own_nodes_) throw std::invalid_argument("a gate reads nothing");
        if (const u64 key = key_of(gate.left, gate.right)) hashed_.find_or_add(key, [&] { return u32(gates_.size()); });
        gates_.push(gate);
    }
    for (Edge unit : {true_edge, miter.lost, miter.premise == no_edge ? true_edge : miter.premise}) {
        if (!contains(unit)) throw std::invalid_argument("a literal lies outside the miter");
        keep({&unit, 1});
    }
}

Edge Derivation::conjoin(Edge left, Edge right) {
    const u64 key = key_of(left, right);
    if (!key) return left == true_edge || left == right ? right : right == true_edge ? left : false_edge;
    return Edge::of(hashed_.find_or_add(key, [&] {
        if (3 * gates_.size() + 3 >= first_lemma) throw Fault{Fault::too_large, "the evidence needs too many gates"};
        gates_.push({left, right});
        return u32(gates_.size() - 1);
    }));
}

void Derivation::define(Edge edge, Buffer<Fact>& facts) const {
    for (u32 which = 0; which < 3 && edge.node() > inputs_; ++which) facts.push(1 + 3 * edge.node() + which);
}

Span<Edge> Derivation::clause_of(Fact fact, Edge (&room)[3]) const {
    if (fact < first_lemma) return gate_clause(Edge::of((fact - 1) / 3), gates_[(fact - 1) / 3], (fact - 1) % 3, room);
    const size_t lemma = fact - first_lemma;
    return literals_.span(lemma ? lemmas_[lemma - 1].literals_end : 0, lemmas_[lemma].literals_end);
}

// Its hints are those pushed since the last lemma.
Fact Derivation::keep(Span<Edge> clause) {
    if (lemmas_.size() + 1 >= first_lemma) throw Fault{Fault::too_large, "the evidence needs too many clauses"};
    literals_.append(clause);
    lemmas_.push({literals_.size(), hints_.size()});
    const Fact fact = first_lemma + Fact(lemmas_.size() - 1);
    if (clause.empty()) refutation_ = fact;
    return fact;
}

Fact Derivation::attempt(Span<Edge> clause, Span<Fact> facts) {
    if (refuted()) return refutation_;
    is_false_.resize(2 * gates_.size(), false);
    is_needed_.resize(is_false_.size(), false);
    trail_.clear();
    bool is_trivial = false;
    for (Edge literal : clause) {
        is_trivial |= literal == true_edge || is_false_[(~literal).raw()];
        if (literal != false_edge && !std::exchange(is_false_[literal.raw()], true)) trail_.push(literal);
    }
    const size_t assumed = trail_.size(), first_hint = hints_.size();
    const bool follows = !is_trivial && propagate(facts);
    Edge room[3];
    for (size_t i = follows ? fired_.size() : 0; i-- > 0;) {
        if (i + 1 < fired_.size() && !is_needed_[trail_[assumed + i].raw()]) continue;
        hints_.push(fired_[i]);
        for (Edge literal : clause_of(fired_[i], room)) is_needed_[literal.raw()] = is_false_[literal.raw()];
    }
    std::reverse(hints_.begin() + first_hint, hints_.end());
    for (Edge literal : trail_) is_false_[literal.raw()] = is_needed_[literal.raw()] = false;
    if (!follows) return is_trivial ? trivial : unproved;
    if (assumed && hints_.size() == first_hint + 1) return hints_.pop();  // that clause says as much already
    return keep(trail_.span(0, assumed));
}

// Leaves the facts that became unit in `fired_`, and last the one that became false.
bool Derivation::propagate(Span<Fact> facts) {
    fired_.assign({&constant_fact, 1});
    trail_.push(false_edge);
    is_false_[false_edge.raw()] = true;
    Edge room[3];
    for (size_t before = 0; std::exchange(before, trail_.size()) != trail_.size();) {
        for (Fact fact : facts) {
            if (fact == trivial) continue;
            size_t open = 0;
            Edge unit = no_edge;
            for (Edge literal : clause_of(fact, room)) {
                if (!is_false_[literal.raw()]) ++open, unit = literal;
            }
            if (open > 1 || (open && is_false_[(~unit).raw()])) continue;
            fired_.push(fact);
            if (!open) return true;
            is_false_[(~unit).raw()] = true;
            trail_.push(~unit);
        }
    }
    return false;
}

Fact Derivation::derive(Span<Edge> clause, Span<Fact> facts) {
    const Fact fact = attempt(clause, facts);
    if (fact == unproved) throw std::logic_error("a step of the evidence does not follow");
    return fact;
}

Fact Derivation::derive(std::initializer_list<Edge> clause, std::initializer_list<Fact> facts,
                        std::initializer_list<Edge> gates) {
    gathered_.assign({facts.begin(), facts.size()});
    for (Edge gate : gates) define(gate, gathered_);
    return derive(Span<Edge>{clause.begin(), clause.size()}, gathered_.span());
}

// For each fact, the last lemma that reads it on the way to the empty clause, or 0.
Buffer<u32> Derivation::last_uses() const {
    if (!refuted()) throw std::logic_error("the evidence does not reach the empty clause");
    Buffer<u32> last_use(place(refutation_) + 1, 0);
    last_use.back() = unproved;
    for (Fact fact = refutation_; fact > premise_fact; --fact) {
        if (!last_use[place(fact)]) continue;
        const u32 lemma = fact - first_lemma;
        for (Fact hint : hints_of(lemma)) last_use[place(hint)] = std::max(last_use[place(hint)], lemma);
    }
    return last_use;
}

Buffer<u32> Derivation::steps() const {
    const Buffer<u32> last_use = last_uses();
    Buffer<u32> steps, hint_for(lemmas_.size(), 0);
    hint_for[1] = 1, hint_for[2] = 2;
    u32 next_hint = first_lemma;
    Edge room[3];
    for (Fact fact = premise_fact + 1; fact <= refutation_; ++fact) {
        if (!last_use[place(fact)]) continue;
        const Span<Edge> clause = clause_of(fact, room);
        const Span<Fact> hints = hints_of(fact - first_lemma);
        steps.push(u32(clause.size()));
        for (Edge literal : clause) steps.push(literal.raw());
        steps.push(u32(hints.size()));
        for (Fact hint : hints) steps.push(hint < first_lemma ? hint - 1 - 3 * inputs_ : hint_for[hint - first_lemma]);
        hint_for[fact - first_lemma] = next_hint++;
    }
    return steps;
}

void Derivation::write(const Sink& sink, u64 spare_variables, u64 spare_clauses, Progress& progress) const {
    const Buffer<u32> last_use = last_uses();
    const size_t base = place(first_lemma), last = refutation_ - first_lemma, first = premise_fact - first_lemma + 1;
    Buffer<i64> numbers(last_use.size(), 0), variables(gates_.size(), 0);
    for (size_t fact = 1 + 3 * (inputs_ + 1); fact <= 3 * own_nodes_; ++fact) numbers[fact] = fact - 3 * inputs_ - 1;
    numbers[base] = 1, numbers[base + 1] = 2, numbers[base + 2] = own_clauses_;
    i64 number = own_clauses_ + spare_clauses, variable = own_nodes_ + spare_variables;
    NumberLines lines(sink);
    const auto start_line = [&](Fact fact) {
        lines.number(numbers[place(fact)] = ++number);
        Edge room[3];
        for (Edge literal : clause_of(fact, room)) {
            i64& own = variables[literal.node()];
            if (!own) own = literal.node() < own_nodes_ ? literal.node() + 1 : ++variable;
            lines.number(literal.negated() ? -own : own);
        }
        lines.number(0);
    };

    // A gate's clauses are RATs on the gate, which no clause has yet. Its third clashes with the other two.
    for (Fact fact = Fact(1 + 3 * own_nodes_); fact < base; ++fact) {
        if (!last_use[fact]) continue;
        start_line(fact);
        for (Fact other : {fact - 2, fact - 1}) {
            if (fact % 3 == 0 && last_use[other]) lines.number(-numbers[other]);
        }
        lines.end_line();
    }
    for (size_t lemma = first; lemma <= last; ++lemma) {
        if (!last_use[base + lemma]) continue;
        start_line(Fact(first_lemma + lemma));
        for (Fact hint : hints_of(lemma)) lines.number(numbers[place(hint)]);
        lines.end_line();
        bool deletes = false;
        for (Fact hint : hints_of(lemma)) {
            if (lemma == last || hint <= premise_fact || last_use[place(hint)] != lemma) continue;
            if (!std::exchange(deletes, true)) lines.number(number), lines.letter('d');
            lines.number(numbers[place(hint)]);
        }
        if (deletes) lines.end_line();
        progress.report_rarely("writing the evidence", lemma, last, 16);
    }
    lines.flush();
}

}  // namespace resqu
