#include "trusted/lrat_checker.hpp"

#include <charconv>
#include <stdexcept>

namespace resqu {

LratChecker::LratChecker(const CanonicalMiter& miter)
    : own_nodes_(miter.nodes()), occurrences_(2 * own_nodes_, 0), is_false_(2 * own_nodes_, false) {
    for_each_clause(miter, [&](Span<Edge> clause) {
        for (Edge edge : clause) {
            if (edge.node() >= own_nodes_) throw std::invalid_argument("a literal lies outside the miter");
        }
        add(clause, last_id_ + 1);
    });
}

void LratChecker::refuse(const std::string& why) const { throw Fault{Fault::wrong_proof, why, offset_}; }

void LratChecker::read(Span<char> piece) {
    for (const char* start = piece.begin(); start != piece.end();) {
        const char* const end = std::find(start, piece.end(), '\n');
        unfinished_.append({start, size_t(end - start)});
        if (end == piece.end()) return;
        take_line(unfinished_.span());
        offset_ += unfinished_.size() + 1;
        unfinished_.clear();
        start = end + 1;
    }
}

void LratChecker::finish() {
    take_line(unfinished_.span());
    if (!refuted_) refuse("the evidence ends before the empty clause");
}

void LratChecker::take_line(Span<char> line) {
    if (refuted_) return;
    bool deletes = false;
    numbers_.clear();
    for (const char* place = line.begin(); place != line.end();) {
        if (*place == ' ' || *place == '\t' || *place == '\r') {
            ++place;
        } else if (*place == 'd' && numbers_.size() == 1 && !deletes) {
            ++place, deletes = true;
        } else {
            i64 number = 0;
            const auto [end, error] = std::from_chars(place, line.end(), number);
            if (error != std::errc() || number == INT64_MIN) refuse("expected a line of LRAT");
            numbers_.push(number);
            place = end;
        }
    }
    if (numbers_.empty()) return;
    if (std::count(numbers_.begin() + 1, numbers_.end(), 0) != (deletes ? 1 : 2) || numbers_.back())
        refuse("expected a line of LRAT, with its closing 0");
    const i64 *next = numbers_.begin() + 1, *const last = numbers_.end() - 1;
    if (deletes) {
        while (next != last) remove(*next++);
        return;
    }

    if (numbers_[0] <= last_id_)
        refuse("the clause's number is not above all earlier ones, so this is another miter's");
    lemma_.clear();
    bool is_tautology = false;
    for (; *next; ++next) {
        const Edge literal = literal_of(*next);
        if (!is_false_[literal.raw()]) lemma_.push(literal);
        is_tautology |= !falsify(literal);
    }
    if (is_tautology || !follows({next + 1, size_t(last - next - 1)})) refuse("the clause does not follow");
    undo(0);
    add(lemma_.span(), numbers_[0]);
    refuted_ = lemma_.empty();
}

// By unit propagation, or else as a RAT on its first literal: every resolvent must follow that way.
bool LratChecker::follows(Span<i64> hints) {
    const i64* hint = hints.begin();
    if (reaches_conflict(hint, hints.end())) return true;
    if (lemma_.empty()) return false;
    const Edge clash = ~lemma_[0];
    const size_t shared = trail_.size();
    u32 resolvents = 0;
    for (i64 before = 0; hint != hints.end(); ++resolvents, undo(shared)) {
        const i64 id = -*hint++;
        const Span<Edge> other = clause(id);
        if (id <= std::exchange(before, id) || std::find(other.begin(), other.end(), clash) == other.end())
            return false;
        bool holds = false;
        for (Edge literal : other) holds |= literal != clash && !falsify(literal);
        if (!holds && !reaches_conflict(hint, hints.end())) return false;
        while (hint != hints.end() && *hint > 0) ++hint;
    }
    return resolvents == occurrences_[clash.raw()];
}

// Goes on while the hints are positive.
bool LratChecker::reaches_conflict(const i64*& hint, const i64* end) {
    for (; hint != end && *hint > 0; ++hint) {
        Edge unit = no_edge;
        for (Edge literal : clause(*hint)) {
            if (is_false_[literal.raw()]) continue;
            if (unit != no_edge) refuse("clause " + std::to_string(*hint) + " is not unit");
            unit = literal;
        }
        if (unit == no_edge) return true;
        falsify(~unit);
    }
    return false;
}

// Fails if the literal is true.
bool LratChecker::falsify(Edge literal) {
    if (is_false_[(~literal).raw()]) return false;
    if (!std::exchange(is_false_[literal.raw()], true)) trail_.push(literal);
    return true;
}

void LratChecker::undo(size_t size) {
    while (trail_.size() > size) is_false_[trail_.pop().raw()] = false;
}

Edge LratChecker::literal_of(i64 number) {
    const u64 variable = std::abs(number);
    if (variable <= own_nodes_) return Edge::of(u32(variable - 1), number < 0);
    const u32 node = nodes_.find_or_add(variable, [&] { return u32(is_false_.size() / 2); });
    if (node >= most_nodes) refuse("there are too many variables");
    is_false_.resize(2 * (own_nodes_ + nodes_.size()), false);
    occurrences_.resize(is_false_.size(), 0);
    return Edge::of(node, number < 0);
}

Span<Edge> LratChecker::clause(i64 id) const {
    const auto* place = id > 0 ? places_.find(id) : nullptr;
    if (!place) refuse("there is no clause " + std::to_string(id));
    return literals_.span(starts_[place->value], starts_[place->value + 1]);
}

void LratChecker::add(Span<Edge> clause, i64 id) {
    if (starts_.size() >> 32) refuse("there are too many clauses");
    for (Edge literal : clause) ++occurrences_[literal.raw()];
    places_.find_or_add(last_id_ = id, [&] { return u32(starts_.size() - 1); });
    literals_.append(clause);
    starts_.push(literals_.size());
}

void LratChecker::remove(i64 id) {
    for (Edge literal : clause(id)) --occurrences_[literal.raw()];
    places_.erase(places_.find(id));
}

}  // namespace resqu
