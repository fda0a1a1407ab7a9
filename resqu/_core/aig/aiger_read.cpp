// Reads gates in two moves: number them in the order of the file, then sort them topologically.
// ASCII gates may read later ones, so their lines are read twice, which costs less than keeping them.
#include "aig/aiger.hpp"

namespace resqu {

namespace {

using std::to_string;

constexpr u64 most_unlisted_inputs = 1 << 20;

[[noreturn]] void refuse(size_t offset, std::string message) {
    throw Fault{Fault::unreadable, std::move(message), offset};
}

struct Cursor {
    Span<u8> file;
    size_t at;

    int peek() const { return at < file.size() ? file[at] : -1; }
    bool at_digit() const { return peek() >= '0' && peek() <= '9'; }
    void skip_blanks() {
        while (peek() == ' ' || peek() == '\t' || peek() == '\r') ++at;
    }
    // Moves to the next line that is not blank, and returns its offset.
    size_t start_line() {
        for (skip_blanks(); peek() == '\n'; skip_blanks()) ++at;
        return at;
    }
    void end_line() {
        skip_blanks();
        if (peek() == '\n')
            ++at;
        else if (peek() >= 0)
            expected("the end of the line");
    }
    u64 number(const char* what) {
        skip_blanks();
        if (!at_digit()) expected(what);
        u64 value = 0;
        for (; at_digit(); ++at) {
            value = 10 * value + (file[at] - '0');
            if (value >> 60) refuse(at, std::string("expected ") + what + ", found a number above 2^60");
        }
        return value;
    }
    u32 delta() {
        u64 value = 0;
        for (unsigned shift = 0; shift < 35; shift += 7) {
            if (peek() < 0) expected("a gate");
            value |= u64(file[at] & 127) << shift;
            if (file[at++] < 128 && value >> 32 == 0) return u32(value);
        }
        refuse(at - 1, "expected a gate, found a number of more than 32 bits");
    }
    [[noreturn]] void expected(const char* what) const {
        const int next = peek();
        const std::string found = next < 0                    ? "the end of the file; it was cut short"
                                  : next == '\n'              ? "the end of the line"
                                  : next > ' ' && next < 0x7f ? std::string{'\'', char(next), '\''}
                                                              : "the byte " + to_string(next);
        refuse(at, std::string("expected ") + what + ", found " + found);
    }
};

// From the indices of an ASCII file to nodes: by a table, or by search where the indices are sparse.
class Numbering {
public:
    void define(u64 index) { indices_.push(index); }

    // Returns the later of two nodes with one index, or 0.
    u32 finish() {
        const u64 largest = *std::max_element(indices_.begin(), indices_.end());
        dense_ = largest < 4 * indices_.size();
        if (dense_) {
            nodes_.resize(largest + 1, 0);
            for (u32 node = 1; node < indices_.size(); ++node) {
                if (std::exchange(nodes_[indices_[node]], node)) return node;
            }
            indices_.release();
            return 0;
        }
        for (u32 node = 1; node < indices_.size(); ++node) nodes_.push(node);
        std::stable_sort(nodes_.begin(), nodes_.end(), [&](u32 a, u32 b) { return indices_[a] < indices_[b]; });
        const auto same = [&](u32 a, u32 b) { return indices_[a] == indices_[b]; };
        const u32* repeated = std::adjacent_find(nodes_.begin(), nodes_.end(), same);
        return repeated == nodes_.end() ? 0 : repeated[1];
    }

    // 0 if nothing defines the index.
    u32 node(u64 index) const {
        if (dense_) return index < nodes_.size() ? nodes_[index] : 0;
        const auto before = [&](u32 node, u64 wanted) { return indices_[node] < wanted; };
        const u32* found = std::lower_bound(nodes_.begin(), nodes_.end(), index, before);
        return found != nodes_.end() && indices_[*found] == index ? *found : 0;
    }

private:
    Buffer<u64> indices_{1, 0};
    Buffer<u32> nodes_;
    bool dense_ = false;
};

class Reader {
public:
    Reader(Span<u8> file, size_t start, Progress progress) : in_{file, start}, progress_(std::move(progress)) {}

    AigerBody read() && {
        read_header();
        binary_ ? read_binary() : read_ascii();
        body_.end = in_.at;
        sort_gates();
        assert(body_.gates.size() <= gates_ && body_.roots.size() == latches_ + outputs_);
        return std::move(body_);
    }

private:
    void read_header() {
        const size_t start = in_.start_line();
        const auto opens_with = [&](const char* word) {
            return start + 3 <= in_.file.size() && std::memcmp(&in_.file[start], word, 3) == 0;
        };
        binary_ = opens_with("aig");
        if (!binary_ && !opens_with("aag")) in_.expected("'aag' or 'aig'");
        in_.at += 3;
        const char* what = "the five numbers of the header";
        in_.number(what);  // the largest index, which nothing relies on
        inputs_ = in_.number(what);
        inputs_ += latches_ = in_.number(what);
        outputs_ = in_.number(what);
        gates_ = in_.number(what);
        for (u64* count : {&body_.bad_states, &body_.constraints}) {
            if (in_.skip_blanks(); in_.at_digit()) outputs_ += * count = in_.number(what);
        }
        for (in_.skip_blanks(); in_.at_digit(); in_.skip_blanks()) {
            if (!in_.number(what)) continue;
            refuse(start,
                   "the circuit has justice or fairness properties, which are about liveness. resqu takes safety "
                   "properties: put a bound on the wait");
        }
        in_.end_line();
        ports_start_ = in_.at;
        const u64 room = in_.file.size();
        if (outputs_ > room || gates_ > room || inputs_ > std::max(room, most_unlisted_inputs)) {
            refuse(start, "the header announces more than the file can hold; it is wrong, or the file was cut short");
        }
        if (inputs_ + gates_ >= most_nodes) {
            throw Fault{Fault::too_large, "the circuit passes the limit of " + to_string(most_nodes) + " nodes", start};
        }
    }

    void read_initial(u64 latch) {
        in_.skip_blanks();
        const size_t offset = in_.at;
        const u64 value = in_.at_digit() ? in_.number("a latch's first state") : 0;
        if (value > 1 && value != latch) refuse(offset, "a latch starts as 0, as 1, or as its own literal");
        body_.initial.push_back(value);
    }

    u64 binary_root(const char* what) {
        const size_t line = in_.start_line();
        const u64 literal = in_.number(what);
        if (literal / 2 > inputs_ + gates_) undefined(line, literal);
        body_.roots.push_back(Edge::from_raw(u32(literal)));
        return literal;
    }

    void read_binary() {
        for (u32 i = 0; i < inputs_; ++i) body_.inputs.push_back(Aig::input(i).raw());
        for (u64 i = inputs_ - latches_; i < inputs_; ++i, in_.end_line()) {
            binary_root("a latch's next state");
            read_initial(body_.inputs[i]);
        }
        for (u64 i = 0; i < outputs_; ++i, in_.end_line()) body_.outputs.push_back(binary_root("an output's literal"));
        for (u64 i = 0; i < gates_; ++i) {
            const size_t start = in_.at;
            const u32 gate = u32(2 * (inputs_ + 1 + i));
            const u32 first = in_.delta(), second = in_.delta();
            if (first == 0) cyclic(start, gate);
            if (u64{first} + second > gate) refuse(start, "gate " + to_string(gate) + " reads a literal below 0");
            listed_.push({Edge::from_raw(gate - first), Edge::from_raw(gate - first - second)});
            progress_.report_rarely("reading gates", i, gates_);
        }
    }

    void read_ascii() {
        Numbering numbering;
        const auto define = [&](const char* what) {
            const size_t line = in_.start_line();
            const u64 literal = in_.number(what);
            if (literal < 2 || literal & 1) {
                refuse(line, std::string("expected ") + what + ", even and above 0, found " + to_string(literal));
            }
            numbering.define(literal / 2);
            return literal;
        };
        for (u64 i = latches_; i < inputs_; ++i, in_.end_line()) body_.inputs.push_back(define("an input's literal"));
        const size_t latches_start = in_.at;
        for (u64 i = 0; i < latches_; ++i, in_.end_line()) {
            body_.inputs.push_back(define("a latch's literal"));
            in_.number("a latch's next state");
            read_initial(body_.inputs.back());
        }
        for (u64 i = 0; i < outputs_; ++i, in_.end_line()) {
            in_.start_line();
            body_.outputs.push_back(in_.number("an output's literal"));
        }
        for (u64 i = 0; i < gates_; ++i, in_.end_line()) {
            define("a gate's literal");
            for (int operand = 0; operand < 2; ++operand) in_.number("a gate's two operands");
            progress_.report_rarely("reading gates", i, 2 * gates_);
        }
        if (const u32 node = numbering.finish()) {
            const auto [line, literal] = definition(node);
            refuse(line, "literal " + to_string(literal) + " is defined twice");
        }
        in_.at = latches_start;
        link(numbering);
    }

    // The second reading of the latches, outputs and gates, whose syntax is known to be right.
    void link(const Numbering& numbering) {
        const auto edge = [&] {
            const size_t offset = in_.start_line();
            const u64 literal = in_.number("");
            if (literal <= 1) return Edge::constant(literal);
            const u32 node = numbering.node(literal / 2);
            if (!node) undefined(offset, literal);
            return Edge::of(node, literal & 1);
        };
        for (u64 i = 0; i < latches_; ++i, in_.end_line()) {
            in_.start_line();
            in_.number("");
            body_.roots.push_back(edge());
            if (in_.skip_blanks(); in_.at_digit()) in_.number("");
        }
        for (u64 i = 0; i < outputs_; ++i, in_.end_line()) body_.roots.push_back(edge());
        for (u64 i = 0; i < gates_; ++i, in_.end_line()) {
            in_.start_line();
            in_.number("");
            listed_.push({edge(), edge()});
            progress_.report_rarely("reading gates", gates_ + i, 2 * gates_);
        }
    }

    // Depth first from each gate in turn, so that gates which are in order stay so.
    void sort_gates() {
        constexpr Edge unseen = no_edge, on_path = ~no_edge;
        const u32 first_gate = u32(inputs_ + 1);
        Buffer<Edge> moved(first_gate + listed_.size(), unseen);
        for (u32 node = 0; node < first_gate; ++node) moved[node] = Edge::of(node);
        const auto translate = [&](Edge edge) { return moved[edge.node()] ^ edge.negated(); };
        Buffer<u32> path;
        for (u32 start = first_gate; start < moved.size(); ++start) {
            if (moved[start] == unseen) path.push(start);
            while (!path.empty()) {
                progress_.report_rarely("sorting gates", body_.gates.size(), gates_);
                const u32 node = path.back();
                const Gate gate = listed_[node - first_gate];
                moved[node] = on_path;
                const u32 next = (moved[gate.left.node()] < on_path ? gate.right : gate.left).node();
                if (moved[next] == on_path) {
                    const auto [line, literal] = definition(next);
                    cyclic(line, literal);
                }
                if (moved[next] == unseen)
                    path.push(next);
                else
                    moved[path.pop()] = keep(translate(gate.left), translate(gate.right));
            }
        }
        for (Edge& root : body_.roots) root = translate(root);
    }

    Edge keep(Edge left, Edge right) {
        if (left == right || right == true_edge) return left;
        if (left == true_edge) return right;
        body_.gates.push({std::max(left, right), std::min(left, right)});
        return Edge::of(u32(inputs_ + body_.gates.size()));
    }

    // The offset and the literal of the ASCII line that defines a node.
    std::pair<size_t, u64> definition(u32 node) const {
        Cursor in{in_.file, ports_start_};
        for (u64 lines = node - 1 + (node > inputs_ ? outputs_ : 0); lines > 0; --lines) {
            for (in.start_line(); in.peek() != '\n';) ++in.at;
        }
        const size_t line = in.start_line();
        return {line, in.number("")};
    }

    [[noreturn]] static void undefined(size_t offset, u64 literal) {
        refuse(offset, "literal " + to_string(literal) + " is neither an input nor a gate");
    }
    [[noreturn]] static void cyclic(size_t offset, u64 literal) {
        refuse(offset, "gate " + to_string(literal) + " lies on a cycle, so the circuit defines no function");
    }

    Cursor in_;
    Progress progress_;
    bool binary_ = false;
    // As the header claims. Latches count among the inputs, and properties among the outputs.
    u64 inputs_ = 0, latches_ = 0, outputs_ = 0, gates_ = 0;
    size_t ports_start_ = 0;
    Buffer<Gate> listed_;  // in the order of the file
    AigerBody body_;
};

}  // namespace

AigerBody read_aiger(Span<u8> file, size_t start, Progress progress) {
    return Reader(file, start, std::move(progress)).read();
}

}  // namespace resqu
