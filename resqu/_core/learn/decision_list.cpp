#include "learn/decision_list.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <random>
#include <unordered_set>

namespace resqu {

namespace {

// Without a processor-specific flag, the compiler's own would be a call.
size_t ones(u64 word) {
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    return ((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

size_t count(const PlaySet& set) {
    return std::accumulate(set.begin(), set.end(), size_t{0}, [](size_t sum, u64 word) { return sum + ones(word); });
}

class ListFitter {
public:
    ListFitter(const Plays& plays, PlaySet on, PlaySet off) : plays_(plays), open_{std::move(off), std::move(on)} {}

    // Keeps the cheapest of the signals that behave alike in the plays that count.
    void consider(std::vector<Offer> offers) {
        std::stable_sort(offers.begin(), offers.end(), [](Offer one, Offer other) { return one.price < other.price; });
        std::unordered_set<u64> seen{fingerprint(false_edge)};
        for (Offer offer : offers) {
            if (seen.insert(std::min(fingerprint(offer.signal), fingerprint(~offer.signal))).second)
                offers_.push_back(offer);
        }
    }

    std::vector<Rule> fit(size_t most_literals) {
        const Term exact = exact_signal();
        std::vector<Rule> rules;
        float price = 0;
        for (size_t literals = 0; count(open_[0]) && count(open_[1]);) {
            Term best = best_single_literal();
            for (bool value : {false, true}) best = better(best, grown(value, best.worth()));
            price += best.price;
            if (exact.share && (!best.share || exact.price <= price)) return {exact.rule, {{}, false}};
            if (!best.share || (literals += best.rule.cube.size()) > most_literals) return {};
            PlaySet& open = open_[best.rule.value];
            const PlaySet settled = within(best.rule.cube, open);
            for (size_t i = 0; i < open.size(); ++i) open[i] ^= settled[i];
            rules.push_back(std::move(best.rule));
        }
        rules.push_back({{}, count(open_[1]) > 0});
        return rules;
    }

private:
    struct Term {
        Rule rule;
        float share = 0, price = 0;  // the share of the open plays with its value that it settles

        float worth() const { return share ? share / price : 0; }
    };

    static Term better(Term one, Term other) { return other.worth() > one.worth() ? other : one; }

    u64 fingerprint(Edge signal) const {
        u64 hash = 0;
        for (size_t i = 0; i < plays_.words(); ++i) {
            hash = (hash ^ (plays_.word(signal, i) & (open_[0][i] | open_[1][i]))) * 0x9e3779b97f4a7c15;
            hash ^= hash >> 29;
        }
        return hash;
    }

    size_t count_in(Edge literal, const PlaySet& set) const {
        size_t sum = 0;
        for (size_t i = 0; i < set.size(); ++i) sum += ones(plays_.word(literal, i) & set[i]);
        return sum;
    }

    bool misses(Edge literal, const PlaySet& set) const {
        for (size_t i = 0; i < set.size(); ++i) {
            if (plays_.word(literal, i) & set[i]) return false;
        }
        return true;
    }

    PlaySet within(const std::vector<Edge>& cube, PlaySet set) const {
        for (Edge literal : cube) {
            for (size_t i = 0; i < set.size(); ++i) set[i] &= plays_.word(literal, i);
        }
        return set;
    }

    Term exact_signal() const {
        for (auto [signal, price] : offers_) {
            for (Edge literal : {signal, ~signal}) {
                if (misses(literal, open_[0]) && misses(~literal, open_[1])) return {{{literal}, true}, 1, price};
            }
        }
        return {};
    }

    Term best_single_literal() const {
        Term best;
        for (bool value : {false, true}) {
            const float total = count(open_[value]);
            for (auto [signal, price] : offers_) {
                for (Edge literal : {signal, ~signal}) {
                    if (!misses(literal, open_[!value])) continue;
                    const float share = count_in(literal, open_[value]) / total;
                    if (share / price > best.worth()) best = {{{literal}, value}, share, price};
                }
            }
        }
        return best;
    }

    // A cube that holds in no open play with the other value. It gives up once it cannot be worth `least`.
    Term grown(bool value, float least) const {
        Term term{{{}, value}, 1, 0};
        PlaySet inside = open_[value], intruders = open_[!value];
        const float total = count(inside);
        while (count(intruders)) {
            if (offers_.empty() || term.share / (term.price + offers_[0].price) <= least) return {};
            const Offer next = most_telling(inside, intruders);
            if (next.signal == no_edge) return {};
            inside = within({next.signal}, inside), intruders = within({next.signal}, intruders);
            term.rule.cube.push_back(next.signal);
            term.share = count(inside) / total, term.price += next.price;
        }
        for (size_t i = term.rule.cube.size() - 1; i-- > 0;) {
            std::vector<Edge> shorter = term.rule.cube;
            shorter.erase(shorter.begin() + i);
            if (!count(within(shorter, open_[!value]))) term.rule.cube = shorter;
        }
        return term;
    }

    Offer most_telling(const PlaySet& inside, const PlaySet& intruders) const {
        const float all_good = count(inside), all_bad = count(intruders), prior = std::log2(1 + all_bad / all_good);
        Offer best{no_edge, 0};
        float best_gain = -INFINITY;
        for (auto [signal, price] : offers_) {
            const float good_if_true = count_in(signal, inside), bad_if_true = count_in(signal, intruders);
            for (bool negated : {false, true}) {
                const float good = negated ? all_good - good_if_true : good_if_true;
                const float bad = negated ? all_bad - bad_if_true : bad_if_true;
                if (!good || bad == all_bad) continue;
                const float gain = good * (prior - std::log2(1 + bad / good)) / price;
                if (gain > best_gain) best = {signal ^ negated, price}, best_gain = gain;
            }
        }
        return best;
    }

    const Plays& plays_;
    std::array<PlaySet, 2> open_;  // by value: the plays that no rule has settled
    std::vector<Offer> offers_;    // the cheapest first
};

}  // namespace

// Exact sizes of all cones would take quadratic time. So each unpaid gate draws some random ranks, and the least
// ranks in a cone tell its size (Cohen, "Size-Estimation Framework", JCSS 1997).
std::vector<Offer> priced(const Aig& aig, Span<Edge> signals, Span<Edge> paid, float fee) {
    using Ranks = std::array<float, 8>;
    Ranks none;
    none.fill(INFINITY);
    std::vector<Ranks> least(aig.nodes(), none);
    std::vector<bool> is_paid(aig.nodes());
    for (Edge gate : aig.cone({paid.begin(), paid.end()})) is_paid[gate.node()] = true;
    std::minstd_rand random;
    for (Edge gate : aig.cone({signals.begin(), signals.end()})) {
        if (is_paid[gate.node()]) continue;
        const auto [left, right] = aig.gate(gate.node());
        for (size_t i = 0; i < none.size(); ++i) {
            const float rank = -std::log(random() / float(random.modulus));
            least[gate.node()][i] = std::min({rank, least[left.node()][i], least[right.node()][i]});
        }
    }
    std::vector<Offer> offers;
    for (Edge signal : signals) {
        const Ranks& ranks = least[signal.node()];
        offers.push_back({signal, fee + (ranks.size() - 1) / std::accumulate(ranks.begin(), ranks.end(), 0.f)});
    }
    return offers;
}

std::vector<Rule> fit_decision_list(const Plays& plays, const std::vector<Offer>& offers, PlaySet on, PlaySet off,
                                    size_t most_literals) {
    ListFitter fitter(plays, std::move(on), std::move(off));
    fitter.consider(offers);
    return fitter.fit(most_literals);
}

}  // namespace resqu
