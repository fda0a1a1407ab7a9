#include "netlist/nets.hpp"

namespace resqu::netlist {

namespace {

constexpr size_t most_bytes = size_t{1} << 31;  // so that offsets fit 32 bits
constexpr size_t bits_of_any_file = 1 << 20, bits_per_byte = 8;

// Yosys calls its own nets _1_ or $1, which tells a user nothing.
bool is_generated(std::string_view name) { return name.front() == '$' || (name.front() == '_' && name.back() == '_'); }

}  // namespace

Nets::Nets(std::string_view text) : spare_bits_(bits_of_any_file + bits_per_byte * text.size()) {
    if (text.size() >= most_bytes) throw Fault{Fault::too_large, "the file passes the limit of 2 GiB for netlists"};
    add({});  // the constant
}

const Net* Nets::find(std::string_view name) {
    const u32 index = names_.find(name);
    return index == NameTable::absent ? nullptr : &nets_[index];
}

Net Nets::net(Net wanted) {
    const u32 index = names_.number(wanted.name);
    if (index < nets_.size()) return nets_[index];
    spend(wanted.width());
    wanted.first = u32(nodes_.size());
    for (u32 bit = 0; bit < wanted.width(); ++bit) add({{no_edge, no_edge}, index});
    nets_.push(wanted);
    return wanted;
}

void Nets::spend(size_t bits) {
    if (bits > spare_bits_) throw Fault{Fault::too_large, "the vectors have too many bits for so short a file", offset};
    spare_bits_ -= bits;
}

Edge Nets::add(Node node) {
    if (nodes_.size() >= most_nodes) throw Fault{Fault::too_large, "the netlist has too many gates", offset};
    node.offset = u32(offset);
    nodes_.push(node);
    return Edge::of(u32(nodes_.size() - 1));
}

Edge Nets::choose(Edge test, Edge then, Edge otherwise) {
    const Edge if_true = conjoin(test, then);
    return disjoin(if_true, conjoin(~test, otherwise));
}

void Nets::drive(Edge bit, Edge value) {
    Node& node = nodes_[bit.node()];
    if (node.is_input || node.is_driven()) {
        const char* problem = node.is_input ? " is an input, so nothing may drive it" : " has two drivers";
        throw Fault{Fault::unreadable, quoted(name_of(bit.node())) + problem, offset};
    }
    node.driver = {value, true_edge};
    node.offset = u32(offset);
}

void Nets::add_input(const Net& net) {
    for (u32 node = net.first; node < net.first + net.width(); ++node) {
        if (nodes_[node].is_input || nodes_[node].is_driven()) {
            const char* problem = nodes_[node].is_input ? " is an input twice" : " is an input, but has a driver";
            throw Fault{Fault::unreadable, quoted(name_of(node)) + problem, nodes_[node].offset};
        }
        nodes_[node].is_input = true;
    }
    module_.inputs.push_back(net);
}

std::string Nets::name_of(u32 node) const {
    if (nodes_[node].net == NameTable::absent) return "";
    const Net& net = nets_[nodes_[node].net];
    const i32 position = i32(node - net.first), index = net.right + (net.left < net.right ? -position : position);
    return std::string(net.name) + (net.is_vector ? "[" + std::to_string(index) + "]" : "");
}

Buffer<u32> Nets::operands_first(Progress& progress) const {
    enum State : u8 { unseen, open, done };
    Buffer<State> states(nodes_.size(), unseen);
    Buffer<u32> order, path;
    const auto enter = [&](u32 node) {
        if (states[node] == open) refuse_loop(path.span(), node);
        if (states[node] == done || !nodes_[node].is_driven()) return false;
        states[node] = open;
        path.push(node);
        return true;
    };
    for (u32 start = 0; start < nodes_.size(); ++start) {
        for (enter(start); !path.empty();) {
            const Gate driver = nodes_[path.back()].driver;
            if (enter(driver.left.node()) || enter(driver.right.node())) continue;
            states[path.back()] = done;
            order.push(path.pop());
            progress.report_rarely("reading the netlist", order.size(), nodes_.size());
        }
    }
    return order;
}

void Nets::refuse_loop(Span<u32> path, u32 start) const {
    u32 best = start;  // a net, since only those are read before they have a driver
    for (const u32* node = std::find(path.begin(), path.end(), start); node != path.end(); ++node) {
        const u32 net = nodes_[*node].net, so_far = nodes_[best].net;
        if (net != NameTable::absent && (so_far == NameTable::absent || is_generated(nets_[so_far].name))) best = *node;
    }
    throw Fault{Fault::unreadable,
                quoted(name_of(best)) +
                    " is on a loop: it depends on itself. Break the loop, since only a circuit "
                    "without one is a function of its inputs",
                nodes_[best].offset};
}

Module Nets::finish(std::string_view name, const std::vector<Edge>& further, bool as_simulated, Progress& progress) && {
    Buffer<Edge> images(nodes_.size(), no_edge);
    images[0] = false_edge;
    u32 inputs = 0;
    for (const Net& net : module_.inputs) {
        for (u32 bit = 0; bit < net.width(); ++bit) images[net.first + bit] = Aig::input(inputs++);
    }
    for (const Net& net : module_.outputs) {
        for (u32 bit = 0; bit < net.width(); ++bit) module_.roots.push_back(net.bit(bit));
    }
    module_.roots.insert(module_.roots.end(), further.begin(), further.end());
    // For each node, whether it is x; or, unless `as_simulated`, its value with the unknowns as inputs.
    Buffer<Edge> shadows(nodes_.size(), false_edge);
    if (!as_simulated) std::copy(images.begin(), images.end(), shadows.begin());
    const auto note_unknown = [&](Edge edge) {
        if (images[edge.node()] != no_edge || nodes_[edge.node()].is_driven()) return;
        images[edge.node()] = false_edge;
        shadows[edge.node()] = Aig::input(inputs++);
        module_.unknowns.push_back({name_of(edge.node()), nodes_[edge.node()].offset});
    };
    const Buffer<u32> order = operands_first(progress);
    for (u32 node : order) note_unknown(nodes_[node].driver.left), note_unknown(nodes_[node].driver.right);
    for (Edge root : module_.roots) note_unknown(root);

    Aig aig(inputs);
    const auto image = [&](Edge edge) { return images[edge.node()] ^ edge.negated(); };
    const auto shadow = [&](Edge edge) { return shadows[edge.node()] ^ (edge.negated() && !as_simulated); };
    const auto may_hold = [&](Edge edge) { return aig.disjoin(shadow(edge), image(edge)); };
    const bool has_unknowns = !module_.unknowns.empty();
    for (u32 node : order) {
        const auto [left, right] = nodes_[node].driver;
        images[node] = aig.conjoin(image(left), image(right));
        if (!has_unknowns) continue;
        if (!as_simulated) {
            shadows[node] = aig.conjoin(shadow(left), shadow(right));
        } else if (const Edge some = aig.disjoin(shadow(left), shadow(right)); some != false_edge) {
            const Edge first = aig.conjoin(some, may_hold(left));
            shadows[node] = aig.conjoin(first, may_hold(right));
        }
    }
    std::vector<Edge> all;
    for (Edge root : module_.roots) all.push_back(image(root));
    for (Edge root : module_.roots) {
        if (has_unknowns) all.push_back(as_simulated ? shadow(root) : aig.parity(shadow(root), image(root)));
    }
    module_.gates = std::move(aig).into_cones(all);
    module_.doubts.assign(all.begin() + module_.roots.size(), all.end());
    module_.roots.assign(all.begin(), all.begin() + module_.roots.size());
    module_.name = name;
    return std::move(module_);
}

}  // namespace resqu::netlist
