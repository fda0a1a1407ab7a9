// Formats gates. This is on the timed path of `resqu extract`, so digits come from a table, eight at a time.
#include <array>

#include "aig/aiger.hpp"

namespace resqu {

namespace {

constexpr size_t gates_per_piece = 1 << 13;
constexpr size_t longest_line = 3 * 12;  // literals stay below 10^11
constexpr u64 hundred_million = 100'000'000, ascii_zeros = 0x3030303030303030;

// The four decimal digits of each number below 10,000, one a byte, with the first in the lowest byte.
constexpr auto four_digits = [] {
    std::array<u32, 10'000> table{};
    for (u32 n = 0; n < table.size(); ++n) table[n] = n / 1000 | n / 100 % 10 << 8 | n / 10 % 10 << 16 | n % 10 << 24;
    return table;
}();

u64 spread_digits(u32 number) { return four_digits[number / 10'000] | u64{four_digits[number % 10'000]} << 32; }

// Stores all eight bytes, and keeps `count` of them.
char* put_digits(char* out, u64 digits, unsigned count) {
    digits |= ascii_zeros;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    std::memcpy(out, &digits, 8);
    return out + count;
}

char* put_short_decimal(char* out, u32 number) {
    const u64 digits = spread_digits(number);
    const unsigned leading_zeros = __builtin_ctzll(digits | u64{1} << 56) / 8;
    return put_digits(out, digits >> 8 * leading_zeros, 8 - leading_zeros);
}

inline char* put_decimal(char* out, u64 number, char separator) {
    if (number < hundred_million) {
        out = put_short_decimal(out, u32(number));
    } else {
        out = put_short_decimal(out, u32(number / hundred_million));
        out = put_digits(out, spread_digits(u32(number % hundred_million)), 8);
    }
    *out = separator;
    return out + 1;
}

char* put_delta(char* out, u32 delta) {
    for (; delta > 127; delta >>= 7) *out++ = char(delta | 128);
    *out = char(delta);
    return out + 1;
}

// `format(out, index, gate)` gets the larger operand as `left`, and returns the end of what it wrote.
template <class Format> void write_in_pieces(Span<Gate> gates, const Sink& sink, Progress& progress, Format format) {
    Buffer<char> piece;
    char* const start = piece.room(std::min(gates.size(), gates_per_piece) * longest_line + 8);
    for (size_t from = 0; from < gates.size(); from += gates_per_piece) {
        char* out = start;
        for (size_t i = from, to = std::min(gates.size(), from + gates_per_piece); i < to; ++i) {
            const Gate gate = gates[i];
            out = format(out, i, Gate{std::max(gate.left, gate.right), std::min(gate.left, gate.right)});
        }
        sink({start, size_t(out - start)});
        progress.report("writing", from, gates.size());
    }
}

}  // namespace

void write_ascii_gates(Span<Gate> gates, const std::vector<u32>& inputs, u32 top, const Sink& sink, Progress progress) {
    // What to add to an edge, modulo 2^64: an entry for the constant, one for each input, one for all gates.
    std::vector<u64> shifts{0};
    for (u32 index : inputs) shifts.push_back(2 * (u64{index} - shifts.size()));
    const u32 first_gate = u32(shifts.size());
    shifts.push_back(2 * (u64{top} + 1 - first_gate));
    const auto literal = [first_gate, shift = shifts.data()](Edge edge) {
        return edge.raw() + shift[std::min(edge.node(), first_gate)];
    };
    write_in_pieces(gates, sink, progress, [=](char* out, size_t index, Gate gate) {
        out = put_decimal(out, 2 * (u64{top} + 1 + index), ' ');
        // SQval fails on a gate with exactly one false operand.
        out = put_decimal(out, gate.right == false_edge ? 0 : literal(gate.left), ' ');
        return put_decimal(out, literal(gate.right), '\n');
    });
}

void write_binary_gates(Span<Gate> gates, u32 first_gate, const Sink& sink, Progress progress) {
    write_in_pieces(gates, sink, progress, [=](char* out, size_t index, Gate gate) {
        out = put_delta(out, u32(2 * (first_gate + index)) - gate.left.raw());
        return put_delta(out, gate.left.raw() - gate.right.raw());
    });
}

}  // namespace resqu
