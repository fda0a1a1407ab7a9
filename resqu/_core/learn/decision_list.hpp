// Fits a decision list over given signals to plays in which a function must be true, or must be false.
//
// Terms are taken greedily, by the share of the plays that they settle for their price. A term's literals
// are chosen by information gain, as in Quinlan's FOIL.
#pragma once

#include "learn/plays.hpp"

namespace resqu {

using PlaySet = std::vector<u64>;

struct Offer {
    Edge signal;
    float price;
};

// If `cube` is the first that holds, the function has this value. The last cube of a list is empty.
struct Rule {
    std::vector<Edge> cube;
    bool value;
};

// Each signal costs `fee`, and about the gates that it reads and the `paid` signals do not.
std::vector<Offer> priced(const Aig& aig, Span<Edge> signals, Span<Edge> paid, float fee);

// No rules if the signals cannot tell `on` from `off` within `most_literals`.
std::vector<Rule> fit_decision_list(const Plays& plays, const std::vector<Offer>& offers, PlaySet on, PlaySet off,
                                    size_t most_literals);

}  // namespace resqu
