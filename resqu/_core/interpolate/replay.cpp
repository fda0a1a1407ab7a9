#include "interpolate/replay.hpp"

#include <charconv>

namespace resqu {

namespace {

u64 hash_of(const std::vector<i32>& literals) {
    u64 sum = 0;
    for (i32 literal : literals) {
        const u64 mixed = u64(i64{literal}) * 0x9e3779b97f4a7c15;
        sum += (mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9;
    }
    return sum;
}

[[noreturn]] void refuse(const char* why) { throw Fault{Fault::wrong_proof, std::string("the DRUP proof ") + why}; }

}  // namespace

void Replay::allow_variables(u32 variables) {
    variables_.resize(size_t{variables} + 1);
    watches_.resize(2 * variables_.size());
}

// The resolutions pushed since the last clause become its chain.
u32 Replay::store(Span<i32> literals) {
    if (size() == none) throw Fault{Fault::too_large, "the DRUP proof has too many lemmas"};
    const size_t begin = literals_.size();
    literals_.append(literals);
    std::sort(literals_.begin() + begin, literals_.end());
    literals_.end_at(std::unique(literals_.begin() + begin, literals_.end()));
    clauses_.push({begin, literals_.size(), chains_.size(), false});
    return size() - 1;
}

void Replay::add_input(Span<i32> literals) { unattached_.push_back(store(literals)); }

void Replay::assign(i32 literal, u32 reason) {
    variable(literal).value = literal;
    variable(literal).reason = reason;
    trail_.push_back(literal);
}

void Replay::attach(u32 id) {
    i32 *first = literals_.begin() + clauses_[id].begin, *last = literals_.begin() + clauses_[id].end;
    const auto open = std::partition(first, last, [&](i32 literal) { return !is_true(-literal); }) - first;
    if (open == 0) return conclude(id);
    if (open > 1) {
        watches(first[0]).push_back({id, first[1]});
        watches(first[1]).push_back({id, first[0]});
    } else if (!is_true(first[0])) {
        assign(first[0], id);
        fix_consequences();
    }
}

// The clause that became false, or `none`.
u32 Replay::propagate() {
    while (propagated_ < trail_.size()) {
        const i32 falsified = -trail_[propagated_++];
        std::vector<Watch>& list = watches(falsified);
        for (size_t i = 0; i < list.size();) {
            Watch& watch = list[i++];
            if (is_true(watch.blocker)) continue;
            const Clause& clause = clauses_[watch.clause];
            if (!clause.deleted) {
                i32 *first = literals_.begin() + clause.begin, *last = literals_.begin() + clause.end;
                if (first[0] == falsified) std::swap(first[0], first[1]);
                watch.blocker = first[0];
                if (is_true(first[0])) continue;
                i32* other = std::find_if(first + 2, last, [&](i32 literal) { return !is_true(-literal); });
                if (other == last) {
                    if (is_true(-first[0])) return watch.clause;
                    assign(first[0], watch.clause);
                    continue;
                }
                std::swap(first[1], *other);
                watches(first[1]).push_back(watch);
            }
            list[--i] = list.back();
            list.pop_back();
        }
    }
    return none;
}

// Propagates with nothing assumed, and derives a unit clause for each literal.
void Replay::fix_consequences() {
    const u32 conflict = propagate();
    for (i32 literal : std::exchange(trail_, {})) {
        analyze(variable(literal).reason, literal);
        variable(literal).reason = store({&literal, 1});
        variable(literal).fixed = true;
    }
    propagated_ = 0;
    if (conflict != none) conclude(conflict);
}

void Replay::conclude(u32 conflict) {
    analyze(conflict, 0);
    refutation_ = store({});
}

// Pushes the chain that resolves away all literals of a clause but `except` and the assumed ones.
void Replay::analyze(u32 conflict, i32 except) {
    std::vector<i32> seen;
    const auto resolve = [&](i32 pivot, u32 id) {
        chains_.push({u32(std::abs(pivot)), id});
        for (i32 literal : clause(id)) {
            if (literal != except && !std::exchange(variable(literal).seen, true)) seen.push_back(literal);
        }
    };
    resolve(0, conflict);
    for (size_t i = trail_.size(); i-- > 0;) {
        const Variable& state = variable(trail_[i]);
        if (state.seen && state.reason != none) resolve(trail_[i], state.reason);
    }
    for (i32 literal : seen) {
        if (variable(literal).fixed) chains_.push({u32(std::abs(literal)), variable(literal).reason});
        variable(literal).seen = false;
    }
}

u32 Replay::prove(const std::vector<i32>& literals) {
    if (refutation_ != none) return refutation_;
    for (i32 literal : literals) {
        if (is_true(literal)) return variable(literal).reason;
    }
    const auto unassign = [&] {
        for (i32 literal : std::exchange(trail_, {})) variable(literal).value = 0;
        propagated_ = 0;
    };
    for (i32 literal : literals) {
        if (is_true(literal)) return unassign(), none;
        if (!variable(literal).value) assign(-literal, none);
    }
    const u32 conflict = propagate();
    if (conflict == none) refuse("has a lemma that does not follow");
    analyze(conflict, 0);
    // Only the assumptions that the conflict needs are kept.
    const Span<Resolution> links = chains_.span(clauses_.back().chain_end, chains_.size());
    std::vector<i32> needed;
    for (const Resolution& link : links) {
        for (i32 literal : clause(link.clause)) {
            if (variable(literal).reason == none) needed.push_back(literal);
        }
    }
    unassign();
    const u32 id = store({needed.data(), needed.size()});
    if (needed.size() > 2 && clause(id).size() == literals.size()) lemmas_.emplace(hash_of(literals), id);
    attach(id);
    return id;
}

// Deleting only saves time, so inputs and lemmas that came out shorter stay.
void Replay::forget(const std::vector<i32>& literals) {
    const auto [first, last] = lemmas_.equal_range(hash_of(literals));
    for (auto entry = first; entry != last; ++entry) {
        const Span<i32> stored = clause(entry->second);
        if (!std::is_permutation(stored.begin(), stored.end(), literals.begin(), literals.end())) continue;
        clauses_[entry->second].deleted = true;
        lemmas_.erase(entry);
        return;
    }
}

void Replay::read(Span<char> proof, Progress& progress) {
    for (u32 id : std::exchange(unattached_, {})) {
        if (refutation_ == none) attach(id);
    }
    std::vector<i32> literals;
    bool deletion = false;
    for (const char* place = proof.begin(); place != proof.end() && refutation_ == none;) {
        if (*place == 'd' || *place == ' ' || *place == '\n') {
            deletion |= *place++ == 'd';
            continue;
        }
        i32 literal = 0;
        const auto [end, error] = std::from_chars(place, proof.end(), literal);
        if (error != std::errc() || size_t(std::abs(i64{literal})) >= variables_.size()) refuse("is malformed");
        place = end;
        if (literal) {
            literals.push_back(literal);
            continue;
        }
        // Glucose ends each call that fails with an empty clause, even if the assumptions are the cause.
        if (!literals.empty()) deletion ? forget(literals) : void(prove(literals));
        deletion = false;
        literals.clear();
        progress.report_rarely("replaying a proof", place - proof.begin(), proof.size(), 256);
    }
}

void Replay::refute(Span<char> proof, Progress& progress) {
    read(proof, progress);
    if (refutation_ == none) refuse("ends without a conflict");
}

}  // namespace resqu
