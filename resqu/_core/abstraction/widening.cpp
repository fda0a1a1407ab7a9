#include "abstraction/widening.hpp"

namespace resqu {

Widening::Widening(const Aig& aig, Edge goal, std::vector<Edge> outer, std::vector<Edge> own)
    : aig_(aig),
      goal_(goal),
      outer_(std::move(outer)),
      own_(std::move(own)),
      cone_(aig.cone({goal})),
      values_(aig.nodes(), of_constant(false)) {
    std::vector<Edge> last_reached_from(aig.nodes(), no_edge);
    for (Edge input : own_) {
        std::vector<u32>& above = above_.emplace_back();
        last_reached_from[input.node()] = input;
        for (Edge gate : cone_) {
            const auto [left, right] = aig.gate(gate.node());
            if (last_reached_from[left.node()] != input && last_reached_from[right.node()] != input) continue;
            last_reached_from[gate.node()] = input;
            above.push_back(gate.node());
        }
    }
}

Widening::Value Widening::value(Edge edge) const {
    const Value& own = values_[edge.node()];
    return {{own.chance[edge.negated()], own.chance[!edge.negated()]}, own.in_play != edge.negated()};
}

void Widening::evaluate(u32 node) {
    const Value left = value(aig_.gate(node).left), right = value(aig_.gate(node).right);
    values_[node] = {
        {left.chance[false] + left.chance[true] * right.chance[false], left.chance[true] * right.chance[true]},
        left.in_play && right.in_play};
}

bool Widening::try_flip(size_t index) {
    Value& input = values_[own_[index].node()];
    const double before = value(goal_).chance[true];
    input = of_constant(!input.in_play);
    saved_.clear();
    for (u32 node : above_[index]) saved_.push_back(values_[node]), evaluate(node);
    if (value(goal_).in_play && value(goal_).chance[true] > before) return true;
    input = of_constant(!input.in_play);
    for (size_t i = 0; i < saved_.size(); ++i) values_[above_[index][i]] = saved_[i];
    return false;
}

std::vector<Edge> Widening::widened(const std::vector<Edge>& play) {
    auto constant = play.begin();
    for (Edge input : outer_) values_[input.node()] = {{0.5, 0.5}, *constant++ == true_edge};
    for (Edge input : own_) values_[input.node()] = of_constant(*constant++ == true_edge);
    for (Edge gate : cone_) evaluate(gate.node());
    for (size_t index = 0, failures = 0; failures < own_.size(); index = (index + 1) % own_.size())
        failures = try_flip(index) ? 1 : failures + 1;
    std::vector<Edge> move;
    for (Edge input : own_) move.push_back(Edge::constant(values_[input.node()].in_play));
    return move;
}

}  // namespace resqu
