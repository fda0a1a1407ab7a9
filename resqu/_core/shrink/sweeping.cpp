#include "shrink/sweeping.hpp"

#include "util/id_map.hpp"

namespace resqu {

namespace {

constexpr unsigned random_rounds = 12;

}

Sweeper::Sweeper(Aig& aig, Span<Gate> model, Span<Gate> gates, const std::vector<u32>& levels)
    : aig_(aig), model_gates_(model.size()), levels_(1, 0) {
    assert(aig.gates().empty() && levels.size() + 1 == aig.first_gate());
    levels_.append({levels.data(), levels.size()});
    const auto shifted = [&](Edge edge) {
        return aig.is_gate(edge) ? Edge::of(edge.node() + u32(model.size()), edge.negated()) : edge;
    };
    gates_.assign(model);
    for (const Gate& gate : gates) gates_.push({shifted(gate.left), shifted(gate.right)});
    for (u32 node = 0; node < aig.first_gate(); ++node) images_.push(Edge::of(node));
    values_.resize(aig.first_gate() + gates_.size(), 0);
    leaders_.resize(values_.size(), 0);
    for (u32 node = 1; node < values_.size(); ++node) followers_.push(node);
    for (unsigned round = 0; round < random_rounds; ++round) {
        for (u32 node = 1; node < aig.first_gate(); ++node) {
            const u64 bits = random_();  // wide gates need plays of mostly one value
            values_[node] = round % 4 == 2 ? bits & random_() : round % 4 == 3 ? bits | random_() : bits;
        }
        simulate();
        for (size_t node = phases_.size(); node < values_.size(); ++node) phases_.push(values_[node] & 1);
        refine();
    }
}

void Sweeper::simulate() {
    const auto value = [&](Edge edge) { return values_[edge.node()] ^ -u64{edge.negated()}; };
    for (size_t i = 0; i < gates_.size(); ++i)
        values_[aig_.first_gate() + i] = value(gates_[i].left) & value(gates_[i].right);
}

// The nodes that leave a class with the same values form a new one. A clash of keys only costs a SAT call.
void Sweeper::refine() {
    const auto value = [&](u32 node) { return values_[node] ^ -u64{phases_[node]}; };
    IdMap<u32> founders;
    size_t kept = 0;
    for (u32 node : followers_) {
        if (node >= aig_.first_gate() && node < images_.size()) continue;
        if (u32& leader = leaders_[node]; value(node) != value(leader)) {
            const u64 mixed = (value(node) ^ value(node) >> 29) * 0x9e3779b97f4a7c15;
            leader = founders.find_or_add(((mixed ^ mixed >> 32) + leader) << 1 | 1, [&] { return node; });
        }
        if (leaders_[node] != node) followers_[kept++] = node;
    }
    followers_.truncate(kept);
}

Edge Sweeper::built() {
    const Gate gate = gates_[images_.size() - aig_.first_gate()];
    const Edge left = image(gate.left), right = image(gate.right), edge = aig_.conjoin(left, right);
    if (edge.node() == levels_.size()) levels_.push(std::max(levels_[left.node()], levels_[right.node()]));
    return edge;
}

Edge Sweeper::rival() const {
    const u32 node = u32(images_.size()), leader = leaders_[node];
    return leader == node ? no_edge : images_[leader] ^ (phases_[node] != phases_[leader]);
}

std::optional<std::pair<Edge, Edge>> Sweeper::question() {
    for (; !is_done(); keep()) {
        const Edge own = built(), other = rival();
        if (other != no_edge && other.node() < own.node() && levels_[other.node()] <= levels_[own.node()])
            return std::pair(own, other);
    }
    return std::nullopt;
}

void Sweeper::merge() {
    if (!is_done()) images_.push(rival() == no_edge ? built() : rival());
}

void Sweeper::keep() {
    if (!is_done()) images_.push(built());
}

// The other 63 plays each differ from it in one input.
void Sweeper::separate(const std::vector<bool>& play) {
    assert(play.size() + 1 == aig_.first_gate());
    for (size_t i = 0; i < play.size(); ++i) values_[i + 1] = -u64{play[i]};
    for (unsigned bit = 1; bit < 64 && !play.empty(); ++bit) values_[1 + random_() % play.size()] ^= u64{1} << bit;
    simulate();
    refine();
}

Buffer<Edge> Sweeper::finish() {
    while (!is_done()) keep();
    Buffer<Edge> images;
    images.append(images_.span(0, aig_.first_gate()));
    images.append(images_.span(aig_.first_gate() + model_gates_, images_.size()));
    return images;
}

}  // namespace resqu
