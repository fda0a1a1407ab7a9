// Reads one module of gate-level Verilog: declarations, gate primitives and continuous assignments.
//
// It also takes the registers that resqu writes: `reg r = 1'b0;` and `always @(posedge clk) r <= next;`.
//
// Operators must have single bits as operands, and vectors may only be copied, at equal widths. So Verilog's
// rules for extending and cutting values never apply. Whatever goes beyond that is left to Yosys.
#include <charconv>
#include <tuple>

#include "netlist/verilog_tokens.hpp"

namespace resqu::netlist {

namespace {

using std::string_view;
using Token = VerilogTokens;

constexpr int most_nesting = 500;
constexpr i32 largest_index = 1 << 29;

// A plain 0 or 1 has 32 bits, and widens the expression around it. Bitwise operators still give the same
// lowest bit, but a test for zero would see the others.
struct Value {
    Edge bit;
    bool is_wide = false;
};

class VerilogParser {
public:
    VerilogParser(string_view text, Progress& progress)
        : size_(text.size()), progress_(progress), in_(text), nets_(text) {}

    Module read() && {
        in_.expect("module");
        const string_view name = identifier();
        if (in_.take("(") && !in_.take(")")) header();
        in_.expect(";");
        while (!in_.take("endmodule")) item();
        if (in_.kind != Token::end) in_.expected("the end of the file after one module");
        for (const Port& port : ports_) {
            if (port.direction.empty())
                in_.fail("the port " + quoted(port.name) + " is neither an input nor an output");
            port.direction == "input" ? nets_.add_input(port.net) : nets_.add_output(port.net);
        }
        std::vector<Edge> further;
        for (const Register& each : registers_) {
            if (each.clock == no_edge) in_.fail(quoted(each.state.name) + " has no 'always'");
            nets_.add_latch(each.state, each.latch);
            further.insert(further.end(), {each.next, each.clock});
        }
        return std::move(nets_).finish(name, further, true, progress_);
    }

private:
    struct Port {
        string_view name, direction;
        Net net;
    };

    struct Register {
        Net state;
        Latch latch;
        Edge next = no_edge, clock = no_edge;
    };

    bool at_direction() const { return in_.is("input") || in_.is("output"); }

    void header() {
        const bool declares = at_direction();
        string_view direction;
        Net shape;
        do {
            if (declares && at_direction()) {
                direction = keyword();
                shape = declared_shape();
            }
            const string_view name = declared_name(!declares);
            if (port_names_.number(name) < ports_.size()) in_.fail("the port " + quoted(name) + " is listed twice");
            ports_.push_back({name, {}, {}});
            if (declares) declare(name, shape, direction);
        } while (in_.take(","));
        in_.expect(")");
    }

    void item() {
        nets_.offset = in_.offset;
        progress_.report_rarely("reading the netlist", in_.offset, size_);
        if (in_.take("assign")) {
            do assignment(bits(true));
            while (in_.take(","));
        } else if (at_direction() || in_.is("wire")) {
            const string_view direction = at_direction() ? keyword() : "";
            const Net shape = declared_shape();
            do {
                const Net net = declare(declared_name(), shape, direction);
                if (direction.empty() && in_.is("=")) assignment(part_of(net, net.left, net.right));
            } while (in_.take(","));
        } else if (in_.take("reg")) {
            declare_register();
        } else if (in_.take("always")) {
            clock_register();
        } else {
            primitives();
        }
        in_.expect(";");
    }

    void declare_register() {
        const string_view name = identifier();
        if (nets_.find(name) || port_names_.find(name) != NameTable::absent) in_.fail(quoted(name) + " is in use");
        in_.expect("=");
        const bool initial = in_.take("1'b1");
        if (!initial) in_.expect("1'b0");
        register_names_.number(name);
        registers_.push_back({nets_.net({name}), {"", initial ? '1' : '0', u32(nets_.offset)}});
    }

    void clock_register() {
        in_.expect("@"), in_.expect("(");
        const bool is_rising = in_.take("posedge");
        if (!is_rising) in_.expect("negedge");
        const Edge clock = only(reference());
        in_.expect(")");
        const u32 index = register_names_.find(identifier());
        if (index == NameTable::absent || registers_[index].clock != no_edge) in_.expected("a register, once");
        in_.expect("<"), in_.expect("=");
        registers_[index].latch.type = is_rising ? "re" : "fe";
        registers_[index].clock = clock;
        registers_[index].next = expression().bit;
    }

    Net declared_shape() {
        Net shape;
        in_.take("wire");
        shape.is_signed = in_.take("signed");
        if ((shape.is_vector = in_.take("["))) {
            shape.left = index();
            in_.expect(":");
            shape.right = index();
            in_.expect("]");
        }
        return shape;
    }

    // ABC makes each bit a port of its own, as in `module m(a[0], a[1]); input a[0];`.
    string_view declared_name(bool is_listed = false) {
        const string_view name = identifier();
        in_.is_abc_dialect |= is_listed && in_.is("[");
        if (!in_.is_abc_dialect || !in_.take("[")) return name;
        const i32 bit = index();
        in_.expect("]");
        return name_of_bit(name, bit);
    }

    string_view name_of_bit(string_view name, i32 bit) {
        const std::string whole = std::string(name) + "[" + std::to_string(bit) + "]";
        const Net* known = nets_.find(whole);
        return known ? known->name : nets_.keep(whole);
    }

    Net declare(string_view name, Net shape, string_view direction) {
        shape.name = name;
        nets_.offset = in_.offset;
        const Net net = nets_.net(shape);
        if (std::tie(net.is_vector, net.left, net.right, net.is_signed) !=
            std::tie(shape.is_vector, shape.left, shape.right, shape.is_signed))
            in_.fail(quoted(name) + " was used or declared with another range or sign before");
        if (direction.empty()) return net;
        const u32 port = port_names_.find(name);
        if (port == NameTable::absent) in_.fail(quoted(name) + " is not in the module's list of ports");
        if (!ports_[port].direction.empty()) in_.fail("the port " + quoted(name) + " is declared twice");
        ports_[port] = {name, direction, net};
        return net;
    }

    void primitives() {
        const bool is_and = in_.is("and") || in_.is("nand"), is_or = in_.is("or") || in_.is("nor");
        const bool is_unary = in_.is("buf") || in_.is("not");
        if (!is_and && !is_or && !is_unary && !in_.is("xor") && !in_.is("xnor"))
            in_.expected("a declaration, 'assign', a gate or 'endmodule'");
        const bool negates = in_.is("nand") || in_.is("nor") || in_.is("xnor") || in_.is("not");
        in_.advance();
        do {
            if (!in_.is("(")) identifier();
            in_.expect("(");
            const Edge target = only(bits(true));
            in_.expect(",");
            Edge value = narrow(expression());
            while (!is_unary && in_.take(",")) {
                const Edge next = narrow(expression());
                value = is_and  ? nets_.conjoin(value, next)
                        : is_or ? nets_.disjoin(value, next)
                                : nets_.parity(value, next);
            }
            in_.expect(")");
            nets_.drive(target, negates ? ~value : value);
        } while (in_.take(","));
    }

    void assignment(const std::vector<Edge>& targets) {
        in_.expect("=");
        const std::vector<Edge> values = targets.size() == 1 ? std::vector{expression().bit} : bits(false);
        if (values.size() != targets.size()) in_.fail("the two sides of '=' differ in width");
        for (size_t at = 0; at < values.size(); ++at) nets_.drive(targets[at], values[at]);
    }

    Value expression() {
        const Nested nested(*this);
        const Value test = binary(0);
        if (!in_.take("?")) return test;
        const Value then = expression();
        in_.expect(":");
        const Value otherwise = expression();
        return {nets_.choose(narrow(test), then.bit, otherwise.bit), then.is_wide || otherwise.is_wide};
    }

    // The operators bind ever more tightly from level 0 to level 4: || && | ^ &
    Value binary(int level) {
        Value left = unary();
        for (int found; (found = level_ahead()) >= level;) {
            const bool is_xnor = keyword().size() == 2;
            const Value right = binary(found + 1);
            if (found < 2) narrow(left), narrow(right);
            left.is_wide |= right.is_wide;
            left.bit = found == 3                 ? nets_.parity(left.bit, is_xnor ? ~right.bit : right.bit)
                       : found == 1 || found == 4 ? nets_.conjoin(left.bit, right.bit)
                                                  : nets_.disjoin(left.bit, right.bit);
        }
        return left;
    }

    int level_ahead() const {
        if (in_.kind != Token::mark) return -1;
        return in_.is("&")                                   ? 4
               : in_.is("^") || in_.is("~^") || in_.is("^~") ? 3
               : in_.is("|")                                 ? 2
               : in_.is("&&")                                ? 1
               : in_.is("||")                                ? 0
                                                             : -1;
    }

    Value unary() {
        if (in_.is("~") || in_.is("!")) {
            const Nested nested(*this);
            const bool tests_for_zero = keyword() == "!";
            const Value operand = unary();
            return {tests_for_zero ? ~narrow(operand) : ~operand.bit, operand.is_wide};
        }
        if (in_.take("(")) {
            const Value inner = expression();
            in_.expect(")");
            return inner;
        }
        if (in_.is("0") || in_.is("1")) return {Edge::constant(keyword() == "1"), true};
        return {only(bits(false))};
    }

    Edge narrow(Value value) const {
        if (value.is_wide) in_.fail("a number without a width is tested for zero");
        return value.bit;
    }

    Edge only(const std::vector<Edge>& found) const {
        if (found.size() != 1) in_.fail("expected one bit, found a vector");
        return found[0];
    }

    // A net, a part of one, a constant or a concatenation, from left to right.
    std::vector<Edge> bits(bool is_target) {
        if (in_.kind == Token::number && !is_target) return constant();
        if (!in_.take("{")) return reference();
        const Nested nested(*this);
        std::vector<Edge> all;
        do {
            const std::vector<Edge> part = bits(is_target);
            nets_.spend(part.size());
            all.insert(all.end(), part.begin(), part.end());
        } while (in_.take(","));
        in_.expect("}");
        return all;
    }

    std::vector<Edge> reference() {
        const string_view name = identifier();
        if (!in_.take("[")) {
            const Net net = nets_.net({name});
            return part_of(net, net.left, net.right);
        }
        const i32 left = index(), right = in_.take(":") ? index() : left;
        in_.expect("]");
        const Net* net = nets_.find(name);
        if (!net && left == right && in_.is_abc_dialect) return {nets_.net({name_of_bit(name, left)}).bit(0)};
        if (!net || !net->is_vector) in_.fail(quoted(name) + " is not declared as a vector");
        return part_of(*net, left, right);
    }

    std::vector<Edge> part_of(const Net& net, i32 left, i32 right) {
        const i32 sign = net.left < net.right ? -1 : 1, high = sign * (left - net.right),
                  low = sign * (right - net.right);
        if (low < 0 || low > high || u32(high) >= net.width())
            in_.fail("the bits lie outside the range of " + quoted(net.name));
        nets_.spend(high - low);
        std::vector<Edge> part;
        for (i32 position = high; position >= low; --position) part.push_back(net.bit(position));
        return part;
    }

    // WIDTH'bDIGITS or WIDTH'hDIGITS. A leading x or z fills the bits that the digits leave.
    std::vector<Edge> constant() {
        const string_view text = in_.token;
        u32 width = 0;
        const size_t tick = std::from_chars(text.data(), text.data() + text.size(), width).ptr - text.data();
        const char base = text.size() > tick + 2 && text[tick] == '\'' ? char(text[tick + 1] | 32) : 0;
        if (!width || (base != 'b' && base != 'h')) in_.expected("a binary or hexadecimal constant with its width");
        nets_.spend(width);
        std::vector<Edge> found;
        size_t digit = 0;
        for (size_t at = text.size(); at-- > tick + 2;) {
            digit = string_view("0123456789abcdefxz").find(char(text[at] | 32));
            if (digit > 17 || (base == 'b' && digit > 1 && digit < 16)) in_.expected("a constant");
            for (int bit = 0; bit < (base == 'b' ? 1 : 4); ++bit)
                found.push_back(digit > 15 ? nets_.unknown() : Edge::constant(digit >> bit & 1));
        }
        while (found.size() < width) found.push_back(digit > 15 ? nets_.unknown() : false_edge);
        in_.advance();
        return {found.rend() - width, found.rend()};
    }

    i32 index() {
        const bool negative = in_.take("-");
        i32 value = largest_index;
        const char* const end = in_.token.data() + in_.token.size();
        if (in_.kind != Token::number || std::from_chars(in_.token.data(), end, value).ptr != end ||
            value >= largest_index)
            in_.expected("a number");
        in_.advance();
        return negative ? -value : value;
    }

    string_view identifier() {
        if (in_.kind != Token::name && in_.kind != Token::escaped_name) in_.expected("a name");
        return keyword();
    }

    string_view keyword() {
        const string_view word = in_.token;
        in_.advance();
        return word;
    }

    struct Nested {
        explicit Nested(VerilogParser& parser) : depth(parser.depth_) {
            if (++depth > most_nesting) parser.in_.fail("the expression is nested too deeply");
        }
        ~Nested() { --depth; }
        int& depth;
    };

    size_t size_;
    Progress& progress_;
    VerilogTokens in_;
    Nets nets_;
    NameTable port_names_, register_names_;
    std::vector<Register> registers_;
    std::vector<Port> ports_;
    int depth_ = 0;
};

}  // namespace

Module read_verilog(string_view text, Progress& progress) { return VerilogParser(text, progress).read(); }

}  // namespace resqu::netlist
