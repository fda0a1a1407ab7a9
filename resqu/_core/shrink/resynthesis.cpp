#include "shrink/resynthesis.hpp"

namespace resqu {

namespace {

constexpr size_t most_binate = 64, most_combined = 24;

}

bool Resynthesis::find(const Table& function, size_t gates) {
    chosen_.clear();
    for (Table rows[2] = {~function, function};;) {
        for (bool value : {false, true}) {
            if (rows[!value].none()) return chosen_.push({true_edge, true_edge, value}), true;
        }
        collect(rows, false);
        if (finish(rows, std::min<size_t>(gates, 1))) return true;
        if (gates < 2) return false;
        collect(rows, true);
        if (finish(rows, gates)) return true;
        if (terms_.empty()) return false;
        const auto worth = [&](const Term& term) {
            return double(term.count) / double(rows[term.value].count() * (1 + term.gates()));
        };
        const Term best = *std::max_element(terms_.begin(), terms_.end(),
                                            [&](const Term& a, const Term& b) { return worth(a) < worth(b); });
        chosen_.push(best);
        rows[best.value] &= ~best.rows;
        gates -= 1 + best.gates();
    }
}

// `rows[value]` are the undecided rows in which the function has that value. The largest terms come first.
void Resynthesis::collect(const Table (&rows)[2], bool pairs) {
    const auto is_term = [&](Edge left, Edge right, const Table& table) {
        const bool meets[2] = {(table & rows[0]).any(), (table & rows[1]).any()};
        if (meets[0] != meets[1]) {
            const Table decided = table & rows[meets[1]];
            terms_.push({left, right, meets[1], decided, decided.count()});
        }
        return !(meets[0] && meets[1]);
    };
    if (pairs) {
        for (size_t i = 0; i < binate_.size(); ++i) {
            for (size_t j = 0; j < i; ++j)
                is_term(binate_[i].edge, binate_[j].edge, binate_[i].table & binate_[j].table);
        }
    } else {
        terms_.clear();
        binate_.clear();
        for (const Signal& signal : signals_) {
            if (!is_term(signal.edge, true_edge, signal.table) && binate_.size() < most_binate) binate_.push(signal);
        }
    }
    std::stable_sort(terms_.begin(), terms_.end(), [](const Term& a, const Term& b) { return a.count > b.count; });
}

// Looks for the cheapest one or two terms that decide all rows of one value.
bool Resynthesis::finish(const Table (&rows)[2], size_t gates) {
    const Term *first = nullptr, *second = nullptr;
    const size_t counts[2] = {rows[0].count(), rows[1].count()};
    size_t cheapest = gates + 1, tried[2] = {};
    for (const Term* one = terms_.begin(); one != terms_.end(); ++one) {
        const size_t wanted = counts[one->value];
        if (one->count == wanted && one->gates() < cheapest) first = one, second = nullptr, cheapest = one->gates();
        if (2 * one->count < wanted || ++tried[one->value] > most_combined) continue;
        for (const Term* other = one + 1; other != terms_.end() && one->count + other->count >= wanted; ++other) {
            const size_t cost = 1 + one->gates() + other->gates();
            if (cost < cheapest && other->value == one->value && (one->rows | other->rows) == rows[one->value])
                first = one, second = other, cheapest = cost;
        }
    }
    if (!first) return false;
    chosen_.push(*first);
    if (second) chosen_.push(*second);
    chosen_.push({true_edge, true_edge, !first->value});
    return true;
}

Edge Resynthesis::build(Aig& aig) const {
    Edge list = false_edge;
    for (size_t i = chosen_.size(); i-- > 0;) {
        const Edge fires = aig.conjoin(chosen_[i].left, chosen_[i].right);
        list = chosen_[i].value ? aig.disjoin(fires, list) : aig.conjoin(~fires, list);
    }
    return list;
}

}  // namespace resqu
