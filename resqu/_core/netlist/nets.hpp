// Flat netlists. The readers of Verilog and BLIF say what drives each net, in any order, and `Nets` turns
// that into an and-inverter graph.
#pragma once

#include <forward_list>

#include "aig/aig.hpp"
#include "util/name_table.hpp"

namespace resqu::netlist {

// One bit, or a vector declared as [left:right]. Its bits are consecutive nodes, from the right.
struct Net {
    std::string_view name;
    i32 left = 0, right = 0;
    bool is_vector = false, is_signed = false;
    u32 first = 0;

    u32 width() const { return u32(std::abs(left - right)) + 1; }
    Edge bit(u32 position) const { return Edge::of(first + position); }
};

// A bit that nothing drives, or an x. Whether an output depends on it is for the caller to decide.
struct Unknown {
    std::string name;  // empty for an x
    u32 offset;
};

// BLIF's `.latch`. Its state is one of the last inputs.
struct Latch {
    std::string_view type;  // empty if it names no clock
    char initial;
    u32 offset;
};

struct Module {
    std::string_view name;
    std::vector<Net> inputs, outputs;
    std::vector<Latch> latches;
    std::vector<Unknown> unknowns;
    Buffer<Gate> gates;  // over the bits of the inputs, and then the unknowns
    // The outputs' bits, each latch's next state and clock, and for each output where it does not count, if
    // the file says so. They take each unknown as 0.
    std::vector<Edge> roots;
    std::vector<Edge> doubts;                   // where the unknowns whose inputs are 1 leave a root unknown
    std::forward_list<std::string> made_names;  // the other names are views into the text
};

// Its edges point at nodes that may get their drivers later. `offset` is the place that messages name.
class Nets {
public:
    explicit Nets(std::string_view text);

    const Net* find(std::string_view name);
    // The net of that name, which is made as `wanted` if it is new.
    Net net(Net wanted);
    std::string_view keep(const std::string& name) { return module_.made_names.emplace_front(name); }
    Edge unknown() { return add({}); }

    Edge conjoin(Edge left, Edge right) { return add({{left, right}}); }
    Edge disjoin(Edge left, Edge right) { return ~conjoin(~left, ~right); }
    Edge choose(Edge test, Edge then, Edge otherwise);
    Edge parity(Edge left, Edge right) { return choose(left, ~right, right); }

    bool is_driven(Edge bit) const { return nodes_[bit.node()].is_driven(); }
    void drive(Edge bit, Edge value);
    void add_input(const Net& net);
    void add_output(const Net& net) { module_.outputs.push_back(net); }
    // Vectors let a short text stand for many bits. This throws before they fill the memory.
    void spend(size_t bits);

    void add_latch(const Net& state, Latch latch) { add_input(state), module_.latches.push_back(latch); }
    const std::vector<Net>& outputs() const { return module_.outputs; }

    // `further` roots follow the outputs. With `as_simulated`, an x spreads as in Verilog, where x | ~x is x.
    Module finish(std::string_view name, const std::vector<Edge>& further, bool as_simulated, Progress& progress) &&;

    size_t offset = 0;

private:
    struct Node {
        Gate driver{no_edge, no_edge};
        u32 net = NameTable::absent, offset = 0;
        bool is_input = false;

        bool is_driven() const { return driver.left != no_edge; }
    };

    Edge add(Node node);
    std::string name_of(u32 node) const;
    Buffer<u32> operands_first(Progress& progress) const;
    [[noreturn]] void refuse_loop(Span<u32> path, u32 start) const;

    size_t spare_bits_;
    NameTable names_;
    Buffer<Net> nets_;
    Buffer<Node> nodes_;
    Module module_;
};

// A fault with this cause means that the text may be good Verilog, but is more than one flat module.
constexpr const char* not_flat = "not flat";

Module read_verilog(std::string_view text, Progress& progress);
Module read_blif(std::string_view text, Progress& progress);

}  // namespace resqu::netlist
