// QCIR in two stages: the statements as they are written, and then a prenex and-inverter graph.
#pragma once

#include <string_view>

#include "aig/aig.hpp"

namespace resqu::qcir {

// A name, by its index in `Statements::symbols`, or its negation.
struct Operand : SignedIndex<Operand> {
    constexpr u32 symbol() const { return index(); }
};

enum class Kind : u8 { undefined, variable, conjunction, disjunction, parity, choice, exists, forall };

struct Symbol {
    std::string_view name;  // at its definition, or else where it first occurs
    Kind kind = Kind::undefined;
    u32 first = 0, end = 0;  // of a gate's operands; a quantifier gate has its variables, and then its body

    bool is_gate() const { return kind > Kind::variable; }
    bool is_quantifier() const { return kind >= Kind::exists; }
};

// Even levels are existential, odd ones universal, and 0 is outermost.
struct Variable {
    u32 symbol, level;
};

constexpr u32 level_from(u32 outer, bool universal) { return outer + (outer % 2 != universal); }

struct Statements {
    std::string_view text;
    Buffer<Symbol> symbols;
    Buffer<Operand> operands;
    Buffer<Variable> prefix;
    u32 last_level = 0;
    Operand output;

    // The fault of a name, which must be a view into `text`.
    Fault fault(std::string_view name, const std::string& problem, Fault::Kind kind = Fault::unreadable) const;
};

// Every name that the result uses is defined once, and no gate reads itself.
Statements parse(std::string_view text, Progress& progress);

struct Prenex {
    Buffer<Variable> variables;  // outermost first; a symbol repeats where its quantifier gate was copied
    Buffer<Gate> gates;          // over `variables`; not hashed, so that wide gates stay apart
    Edge root;
};

Prenex prenex(const Statements& statements, Progress& progress);

}  // namespace resqu::qcir
