#include "aig/aig.hpp"

#include <queue>
#include <stdexcept>

namespace resqu {

namespace {

// Sets `marks` to 1 for the gates that `edges` read; it must come in as zeros.
void mark_cones(Span<Gate> gates, u32 first_gate, const std::vector<Edge>& edges, Buffer<u32>& marks) {
    assert(marks.size() == first_gate + gates.size());
    for (Edge edge : edges) marks[edge.node()] = 1;
    for (size_t i = gates.size(); i-- > 0;) {
        if (marks[first_gate + i]) marks[gates[i].left.node()] = marks[gates[i].right.node()] = 1;
    }
}

// `kept` may be the storage of `gates`.
void keep_cones(Span<Gate> gates, u32 first_gate, std::vector<Edge>& edges, Buffer<u32>& moved, Buffer<Gate>& kept) {
    mark_cones(gates, first_gate, edges, moved);
    for (u32 node = 0; node < first_gate; ++node) moved[node] = node;
    const auto translate = [&](Edge edge) { return Edge::of(moved[edge.node()], edge.negated()); };
    kept.clear();
    for (size_t i = 0; i < gates.size(); ++i) {
        if (!moved[first_gate + i]) continue;
        moved[first_gate + i] = u32(first_gate + kept.size());
        kept.push({translate(gates[i].left), translate(gates[i].right)});
    }
    for (Edge& edge : edges) edge = translate(edge);
}

}  // namespace

void Aig::overflow() {
    throw Fault{Fault::too_large, "the circuit passes the limit of " + std::to_string(most_nodes) + " nodes"};
}

Edge Aig::choose(Edge test, Edge then, Edge otherwise) {
    if (test.is_constant()) return test == true_edge ? then : otherwise;
    if (equal_up_to_sign(then, test)) then = Edge::constant(then == test);
    if (equal_up_to_sign(otherwise, test)) otherwise = Edge::constant(otherwise != test);
    if (then == otherwise) return then;
    if (then == true_edge) return disjoin(test, otherwise);
    if (otherwise == true_edge) return disjoin(~test, then);
    const Edge if_true = conjoin(test, then);
    return disjoin(if_true, conjoin(~test, otherwise));
}

// The first two probes lie near a place given by the operands' sum. Mostly one stays and the other is a neighbour of
// the last, so that place is in the cache. Only a gate that finds both taken is hashed into the whole table.
u32* Aig::slot_of(Gate wanted) {
    const size_t mask = table_.size() - 1;
    assert((table_.size() & mask) == 0);  // so an odd stride reaches every slot
    const auto is_place = [&](size_t slot) { return !table_[slot] || gate(table_[slot]) == wanted; };
    const u64 hash = (u64{wanted.left.raw()} << 32 | wanted.right.raw()) * 0x9e3779b97f4a7c15;
    for (unsigned probe = 0; probe < 2; ++probe) {
        const size_t near = (wanted.left.raw() + wanted.right.raw() + (hash >> (54 - 10 * probe) & 1023)) & mask;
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
            const auto [left, right] = gate(entry);
            if (first_reader_[left.node()] != entry && first_reader_[right.node()] != entry)
                *slot_of({left, right}) = entry;
        }
    }
    return node;
}

void Aig::graft(Span<Gate> gates, Span<Edge> inputs, std::vector<Edge>& edges) {
    const u32 first = u32(inputs.size() + 1);
    Buffer<u32> moved(first + gates.size(), 0);
    mark_cones(gates, first, edges, moved);
    moved[0] = false_edge.raw();
    for (u32 node = 1; node < first; ++node) moved[node] = inputs[node - 1].raw();
    const auto translate = [&](Edge edge) { return Edge::from_raw(moved[edge.node()]) ^ edge.negated(); };
    for (size_t i = 0; i < gates.size(); ++i) {
        if (moved[first + i]) moved[first + i] = conjoin(translate(gates[i].left), translate(gates[i].right)).raw();
    }
    for (Edge& edge : edges) edge = translate(edge);
}

// The largest node comes first, so the copies of a node leave the queue together and none needs a mark.
std::vector<Edge> Aig::cone(const std::vector<Edge>& edges) const {
    std::priority_queue<u32> queue;
    const auto visit = [&](Edge edge) {
        if (is_gate(edge)) queue.push(edge.node());
    };
    for (Edge edge : edges) visit(edge);
    std::vector<Edge> found;
    while (!queue.empty()) {
        const u32 node = queue.top();
        while (!queue.empty() && queue.top() == node) queue.pop();
        found.push_back(Edge::of(node));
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
    for (const Gate& gate : gates) ordered &= std::max(gate.left, gate.right).node() < nodes++;
    for (Edge edge : edges) ordered &= edge.node() < nodes;
    if (!ordered) throw std::invalid_argument("a literal lies outside its circuit");
}

std::vector<u32> heaviest_paths(Span<Gate> gates, const std::vector<u32>& weights, u32 per_gate,
                                const std::vector<Edge>& roots) {
    Buffer<u32> weight(1, 0);
    weight.append({weights.data(), weights.size()});
    weight.room(gates.size());
    for (const Gate& gate : gates)
        weight.push(std::max(weight[gate.left.node()], weight[gate.right.node()]) + per_gate);
    std::vector<u32> heaviest;
    for (Edge root : roots) heaviest.push_back(weight[root.node()]);
    return heaviest;
}

}  // namespace resqu
