// Moves quantifier gates into the prefix, in one walk down from the output.
//
// Where F is monotone in a gate, F(Qx. body) is Qx. F(body), however often F reads the gate. So a gate with a
// quantifier in it is built once for each polarity, and any gate once for each binding of its variables.
#include <array>
#include <numeric>

#include "qcir/qcir.hpp"

namespace resqu::qcir {

namespace {

constexpr u64 growth_factor = 8, growth_allowance = 1'000'000;
constexpr u32 none = ~u32{0};

// A variable or a built gate. Depths count the quantifier gates on the path from the output.
struct Value {
    Edge edge = no_edge;
    u32 shallowest = none, deepest = 0;  // bounds on the depths that bind what it reads, the prefix aside
    bool has_quantifier = false;

    void include(const Value& operand) {
        shallowest = std::min(shallowest, operand.shallowest);
        deepest = std::max(deepest, operand.deepest);
        has_quantifier |= operand.has_quantifier;
    }
};

// A quantifier gate on the path, or the prefix.
struct Scope {
    u32 id, level;
    u32 shadowing;  // the id of the innermost scope that binds a name anew
};

// It holds while the scope at its `deepest` stays open, and no name is bound anew.
struct Built {
    Value value;
    u32 scope = 0, shadowing = 0;
};

struct Visit {
    u32 symbol, step;
    bool negative;
};

class Prenexer {
public:
    Prenexer(const Statements& statements, Progress& progress)
        : in_(statements),
          progress_(progress),
          limit_(growth_factor * (in_.symbols.size() + in_.operands.size()) + growth_allowance),
          built_(in_.symbols.size(), {}) {
        nodes_.push({});
        scopes_.push({0, in_.last_level, 0});
        for (Variable variable : in_.prefix) binding(variable.symbol) = {add_variable(variable)};
    }

    Prenex run() && {
        for (request(in_.output, false); !path_.empty();) advance();
        return renumbered(values_.pop().edge ^ in_.output.negated());
    }

private:
    Value& binding(u32 variable) { return built_[variable][0].value; }

    // Leaves the value of the operand's symbol on `values_`, at once or when its visit ends.
    void request(Operand operand, bool negative) {
        const u32 index = operand.symbol();
        const Symbol& symbol = in_.symbols[index];
        negative ^= operand.negated();
        if (!symbol.is_gate()) {
            if (binding(index).edge != no_edge) return values_.push(binding(index));
            const std::string_view place = path_.empty() ? symbol.name : in_.symbols[path_.back().symbol].name;
            Fault fault = in_.fault(symbol.name, "is read outside the quantifier gate that binds it");
            fault.offset = place.data() - in_.text.data();
            throw fault;
        }
        const Built& known = built_[index][negative];
        if (known.value.edge != no_edge && known.value.deepest < scopes_.size() &&
            scopes_[known.value.deepest].id == known.scope && scopes_.back().shadowing == known.shadowing) {
            return values_.push(known.value);
        }
        count_work(symbol);
        if (symbol.is_quantifier()) open_scope(symbol, negative);
        path_.push({index, 0, negative});
    }

    void count_work(const Symbol& gate) {
        const size_t size = 1 + gate.end - gate.first;
        progress_.report_rarely("building the matrix", 0, 0, size);
        if ((work_ += size) <= limit_) return;
        throw in_.fault(gate.name,
                        "is copied too often: prenexing passes the limit of " + std::to_string(limit_) +
                            " gates and operands. Quantifier gates under xor or ite double with each nesting",
                        Fault::too_large);
    }

    // The operands of a parity, and the test of a choice, are asked for again in the other polarity.
    void advance() {
        const Visit visit = path_.back();
        const Symbol& gate = in_.symbols[visit.symbol];
        const u32 first = gate.is_quantifier() ? gate.end - 1 : gate.first, count = gate.end - first;
        const u32 steps = gate.kind == Kind::parity || gate.kind == Kind::choice ? 4 : count;
        if (visit.step < steps) {
            ++path_.back().step;
            return request(in_.operands[first + visit.step % count], visit.negative ^ (visit.step >= count));
        }
        Value value;
        edges_.clear();
        for (u32 step = 0; step < steps; ++step) {
            const Value& operand = values_[values_.size() - steps + step];
            value.include(operand);
            edges_.push(operand.edge ^ in_.operands[first + step % count].negated());
        }
        values_.truncate(values_.size() - steps);
        value.edge = combined(gate.kind);
        if (gate.is_quantifier()) close_scope(gate, value);
        const Built built{value, scopes_[value.deepest].id, scopes_.back().shadowing};
        built_[visit.symbol][visit.negative] = built;
        if (!value.has_quantifier) built_[visit.symbol][!visit.negative] = built;
        values_.push(value);
        path_.pop();
    }

    Edge combined(Kind kind) {
        if (kind == Kind::parity) return either(edges_[0], ~edges_[3], ~edges_[2], edges_[1]);
        if (kind == Kind::choice) return either(edges_[0], edges_[1], ~edges_[3], edges_[2]);
        const bool dual = kind == Kind::disjunction;
        Edge chain = true_edge;
        for (Edge edge : edges_) chain = conjoin(chain, edge ^ dual);
        return chain ^ dual;
    }

    Edge either(Edge a, Edge with_a, Edge b, Edge with_b) {
        const Edge first = conjoin(a, with_a), second = conjoin(b, with_b);
        return ~conjoin(~first, ~second);
    }

    Edge conjoin(Edge left, Edge right) {
        if (left < right) std::swap(left, right);
        if (right.is_constant()) return right == true_edge ? left : false_edge;
        if (equal_up_to_sign(left, right)) return left == right ? left : false_edge;
        return add_node({left, right});
    }

    Edge add_node(Gate gate) {
        if (nodes_.size() >= most_nodes) throw Fault{Fault::too_large, "the matrix has too many gates"};
        nodes_.push(gate);
        return Edge::of(u32(nodes_.size() - 1));
    }

    Edge add_variable(Variable variable) {
        variables_.push(variable);
        variable_nodes_.push(u32(nodes_.size()));
        return add_node({no_edge, no_edge});
    }

    void open_scope(const Symbol& gate, bool negative) {
        const u32 depth = u32(scopes_.size());
        const bool universal = (gate.kind == Kind::forall) != negative;
        Scope scope{++last_scope_, level_from(scopes_.back().level, universal), scopes_.back().shadowing};
        for (Operand bound : in_.operands.span(gate.first, gate.end - 1)) {
            Value& value = binding(bound.symbol());
            if (value.deepest == depth) throw in_.fault(gate.name, "lists a variable twice");
            if (value.edge != no_edge) scope.shadowing = scope.id;
            hidden_.push(std::exchange(value, {add_variable({bound.symbol(), scope.level}), depth, depth}));
        }
        scopes_.push(scope);
    }

    void close_scope(const Symbol& gate, Value& value) {
        scopes_.pop();
        for (u32 at = gate.end - 1; at-- > gate.first;) binding(in_.operands[at].symbol()) = hidden_.pop();
        const u32 depth = u32(scopes_.size());
        if (value.shallowest >= depth) value = {value.edge};
        value.deepest = std::min(value.deepest, depth - 1);
        value.has_quantifier = true;
    }

    // Puts the variables first, by level.
    Prenex renumbered(Edge root) {
        std::vector<u32> order(variables_.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(),
                         [&](u32 a, u32 b) { return variables_[a].level < variables_[b].level; });
        Prenex result;
        Buffer<u32> moved(nodes_.size(), 0);
        u32 last = 0;
        for (u32 index : order) {
            result.variables.push(variables_[index]);
            moved[variable_nodes_[index]] = ++last;
        }
        const auto translate = [&](Edge edge) { return Edge::of(moved[edge.node()], edge.negated()); };
        for (u32 node = 1; node < nodes_.size(); ++node) {
            if (moved[node]) continue;
            const Edge left = translate(nodes_[node].left), right = translate(nodes_[node].right);
            result.gates.push({std::max(left, right), std::min(left, right)});
            moved[node] = ++last;
        }
        result.root = translate(root);
        return result;
    }

    const Statements& in_;
    Progress& progress_;
    const u64 limit_;
    u64 work_ = 0;
    u32 last_scope_ = 0;
    Buffer<std::array<Built, 2>> built_;  // by symbol and polarity
    Buffer<Visit> path_;
    Buffer<Scope> scopes_;
    Buffer<Value> values_, hidden_;  // the operands of the gates on the path, and the bindings that scopes hide
    Buffer<Edge> edges_;
    Buffer<Gate> nodes_;  // variables and gates as they come
    Buffer<Variable> variables_;
    Buffer<u32> variable_nodes_;
};

}  // namespace

Prenex prenex(const Statements& statements, Progress& progress) { return Prenexer(statements, progress).run(); }

}  // namespace resqu::qcir
