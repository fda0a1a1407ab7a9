#include "aig/aig.hpp"

#include <queue>
#include <stdexcept>

namespace resqu {

namespace {

// Sets `marks` to 1 for the gates that `edges` read; it must come in as zeros.
void mark_cones(Span<Gate> gates, u32 first_gate, const std::vector<Edge>& edges, Buffer<u32>& marks) {
    for (Edge edge : edges) marks[edge >> 1] = 1;
    for (size_t i = gates.size(); i-- > 0;) {
        if (marks[first_gate + i]) marks[gates[i].left >> 1] = marks[gates[i].right >> 1] = 1;
    }
}

// `kept` may be the storage of `gates`.
void keep_cones(Span<Gate> gates, u32 first_gate, std::vector<Edge>& edges, Buffer<u32>& moved, Buffer<Gate>& kept) {
    mark_cones(gates, first_gate, edges, moved);
    for (u32 node = 0; node < first_gate; ++node) moved[node] = 2 * node;
    const auto translate = [&](Edge edge) { return moved[edge >> 1] | (edge & 1); };
    kept.clear();
    for (size_t i = 0; i < gates.size(); ++i) {
        if (!moved[first_gate + i]) continue;
        moved[first_gate + i] = 2 * u32(first_gate + kept.size());
        kept.push({translate(gates[i].left), translate(gates[i].right)});
    }
    for (Edge& edge : edges) edge = translate(edge);
}

}  // namespace

void Aig::overflow() {
    throw Fault{Fault::too_large, "the circuit passes the limit of " + std::to_string(most_nodes) + " nodes"};
}

Edge Aig::choose(Edge test, Edge then, Edge otherwise) {
    if (test <= true_edge) return test ? then : otherwise;
    if ((then ^ test) <= 1) then = then == test;
    if ((otherwise ^ test) <= 1) otherwise = otherwise != test;
    if (then == otherwise) return then;
    if (then == true_edge) return disjoin(test, otherwise);
    if (otherwise == true_edge) return disjoin(test ^ 1, then);
    const Edge if_true = conjoin(test, then);
    return disjoin(if_true, conjoin(test ^ 1, otherwise));
}

// The first two probes lie near a place given by the larger operand, which is mostly a recent node and so
// in the cache. Only a gate that finds both taken is hashed into the whole table.
u32* Aig::slot_of(Gate wanted) {
    const size_t mask = table_.size() - 1;
    const auto is_place = [&](size_t slot) {
        return !table_[slot] || (gate(table_[slot]).left == wanted.left && gate(table_[slot]).right == wanted.right);
    };
    const u64 hash = (u64{wanted.left} << 32 | wanted.right) * 0x9e3779b97f4a7c15;
    for (unsigned probe = 0; probe < 2; ++probe) {
        const size_t near = (wanted.left + (hash >> (54 - 10 * probe) & 1023)) & mask;
        if (is_place(near)) return &table_[near];
    }
    for (size_t slot = hash >> 32, stride = hash >> 16 | 1;; slot += stride) {
        if (is_place(slot & mask)) return &table_[slot & mask];
    }
}

u32 Aig::find_or_add(Gate wanted) {
    u32* slot = slot_of(wanted);
    if (*slot) return *slot;
    const u32 node = *slot = add(wanted);
    if (2 * ++hashed_ > table_.size()) {
        size_t size = 4 * table_.size();
        while (size < 2 * hashed_) size *= 2;
        table_.clear();
        table_.resize(size, 0);
        for (u32 entry = first_gate_; entry <= node; ++entry) {
            if (first_reader_[gate(entry).left >> 1] != entry) *slot_of(gate(entry)) = entry;
        }
    }
    return node;
}

void Aig::graft(Span<Gate> gates, Span<Edge> inputs, std::vector<Edge>& edges) {
    const u32 first = u32(inputs.size() + 1);
    Buffer<u32> moved(first + gates.size(), 0);
    mark_cones(gates, first, edges, moved);
    moved[0] = false_edge;
    std::copy(inputs.begin(), inputs.end(), moved.begin() + 1);
    const auto translate = [&](Edge edge) { return moved[edge >> 1] ^ (edge & 1); };
    for (size_t i = 0; i < gates.size(); ++i) {
        if (moved[first + i]) moved[first + i] = conjoin(translate(gates[i].left), translate(gates[i].right));
    }
    for (Edge& edge : edges) edge = translate(edge);
}

// The largest node comes first, so the copies of a node leave the queue together and none needs a mark.
std::vector<Edge> Aig::cone(const std::vector<Edge>& edges) const {
    std::priority_queue<u32> queue;
    const auto visit = [&](Edge edge) {
        if ((edge >> 1) >= first_gate_) queue.push(edge >> 1);
    };
    for (Edge edge : edges) visit(edge);
    std::vector<Edge> found;
    while (!queue.empty()) {
        const u32 node = queue.top();
        while (!queue.empty() && queue.top() == node) queue.pop();
        found.push_back(2 * node);
        visit(gate(node).left);
        visit(gate(node).right);
    }
    std::reverse(found.begin(), found.end());
    return found;
}

Buffer<Gate> Aig::cones(std::vector<Edge>& edges) const {
    Buffer<u32> moved(nodes(), 0);
    Buffer<Gate> kept;
    keep_cones(gates_.span(), first_gate_, edges, moved, kept);
    return kept;
}

Buffer<Gate> Aig::into_cones(std::vector<Edge>& edges) && {
    table_.release();
    std::fill(first_reader_.begin(), first_reader_.end(), 0);
    keep_cones(gates_.span(), first_gate_, edges, first_reader_, gates_);
    first_reader_.release();
    gates_.shrink();
    return std::move(gates_);
}

void require_well_formed(Span<Gate> gates, size_t inputs, const std::vector<Edge>& edges) {
    size_t nodes = inputs + 1;
    bool ordered = nodes + gates.size() <= most_nodes;
    for (const Gate& gate : gates) ordered &= (std::max(gate.left, gate.right) >> 1) < nodes++;
    for (Edge edge : edges) ordered &= (edge >> 1) < nodes;
    if (!ordered) throw std::invalid_argument("a literal lies outside its circuit");
}

std::vector<u32> heaviest_paths(Span<Gate> gates, const std::vector<u32>& weights, u32 per_gate,
                                const std::vector<Edge>& roots) {
    Buffer<u32> weight(1, 0);
    weight.append({weights.data(), weights.size()});
    weight.room(gates.size());
    for (const Gate& gate : gates) weight.push(std::max(weight[gate.left >> 1], weight[gate.right >> 1]) + per_gate);
    std::vector<u32> heaviest;
    for (Edge root : roots) heaviest.push_back(weight[root >> 1]);
    return heaviest;
}

}  // namespace resqu
