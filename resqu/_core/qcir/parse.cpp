#include <optional>

#include "qcir/qcir.hpp"
#include "util/name_table.hpp"

namespace resqu::qcir {

namespace {

using std::string_view;

constexpr size_t most_bytes = size_t{1} << 31;  // so that every count fits 31 bits

bool is_in_name(char c) {
    return u8(c) > ' ' && c != 127 && c != '(' && c != ')' && c != ',' && c != ';' && c != '=' && c != '#';
}

bool is_keyword(string_view word, string_view keyword) {
    return std::equal(word.begin(), word.end(), keyword.begin(), keyword.end(),
                      [](char written, char lower) { return (written | 32) == lower; });
}

class Parser {
public:
    Parser(string_view text, Progress& progress) : text_(text), progress_(progress) { found_.text = text; }

    Statements read() && {
        for (skip_blanks(); at_ < text_.size();) {
            const string_view first = word("a statement, such as 'exists(x)' or 'g = and(x, y)'");
            take('=') ? gate(first) : declaration(first);
        }
        if (!output_) throw Fault{Fault::unreadable, "the file has no 'output(...)'", token_end_};
        found_.output = *output_;
        return std::move(found_);
    }

private:
    void declaration(string_view keyword) {
        const bool is_free = is_keyword(keyword, "free"), universal = is_keyword(keyword, "forall");
        if (is_keyword(keyword, "output")) {
            if (output_) throw found_.fault(keyword, "comes a second time; a formula has one output");
            expect('(', "'('");
            output_ = operand();
            return expect(')', "')' after the one literal of the output");
        }
        if (!is_free && !universal && !is_keyword(keyword, "exists"))
            throw found_.fault(keyword, "is not free, exists, forall or output, and no '=' follows it");
        expect('(', "'('");
        list(')', [&] {
            if (!is_free) found_.last_level = level_from(found_.last_level, universal);
            const string_view name = word("a variable");
            found_.prefix.push({symbol(name), is_free ? 0 : found_.last_level});
            define(found_.prefix.back().symbol, {name, Kind::variable});
        });
    }

    void gate(string_view name) {
        const string_view type = word("the type of the gate");
        const Kind kind = kind_of(type);
        const u32 index = symbol(name), first = u32(found_.operands.size());
        expect('(', "'('");
        if (Symbol{name, kind}.is_quantifier()) {
            list(';', [&] { found_.operands.push(Operand::of(symbol(word("a variable")))); });
            found_.operands.push(operand());
            expect(')', "')' after the one literal of a quantifier gate");
        } else {
            list(')', [&] { found_.operands.push(operand()); });
        }
        const u32 end = u32(found_.operands.size()), wanted = kind == Kind::parity ? 2 : kind == Kind::choice ? 3 : 0;
        if (wanted && end - first != wanted) {
            throw found_.fault(name, "has the wrong number of operands: " + quoted(type) + " takes " +
                                         std::to_string(wanted) + ", not " + std::to_string(end - first));
        }
        // Some encoders print a shared gate once for each use.
        const Symbol& known = found_.symbols[index];
        const Span<Operand> before = found_.operands.span(known.first, known.end),
                            now = found_.operands.span(first, end);
        if (known.kind == kind && std::equal(before.begin(), before.end(), now.begin(), now.end()))
            return found_.operands.truncate(first);
        define(index, {name, kind, first, end});
    }

    Kind kind_of(string_view type) const {
        static constexpr std::pair<string_view, Kind> kinds[] = {{"and", Kind::conjunction}, {"or", Kind::disjunction},
                                                                 {"xor", Kind::parity},      {"ite", Kind::choice},
                                                                 {"exists", Kind::exists},   {"forall", Kind::forall}};
        for (const auto& [keyword, kind] : kinds) {
            if (is_keyword(type, keyword)) return kind;
        }
        throw found_.fault(type, "is no type of gate; expected and, or, xor, ite, exists or forall");
    }

    template <class Item> void list(char closing, Item item) {
        if (take(closing)) return;
        do item();
        while (take(',') || goes_on_after_blanks());
        expect(closing, closing == ')' ? "',' or ')'" : "',' or ';'");
    }

    // GhostQ's converter takes lists without commas. Across lines, a missing bracket is more likely.
    bool goes_on_after_blanks() const {
        return !name_ahead().empty() && text_.substr(token_end_, at_ - token_end_).find('\n') == string_view::npos;
    }

    Operand operand() {
        const bool negated = take('-');
        return Operand::of(symbol(word("a literal")), negated);
    }

    void define(u32 index, Symbol definition) {
        Symbol& known = found_.symbols[index];
        if (known.kind != Kind::undefined) {
            const auto line = 1 + std::count(text_.data(), known.name.data(), '\n');
            const char* problem = known.is_gate() != definition.is_gate() ? "is both a variable and a gate"
                                  : known.is_gate()                       ? "is defined twice"
                                                                          : "is quantified twice";
            throw found_.fault(definition.name, problem + (", here and on line " + std::to_string(line)));
        }
        known = definition;
    }

    u32 symbol(string_view name) {
        const u32 index = names_.number(name);
        if (index == found_.symbols.size()) found_.symbols.push({name});
        return index;
    }

    string_view word(const char* expected) {
        const string_view name = name_ahead();
        if (name.empty() || name[0] == '-') fail(expected);
        advance(name.size());
        progress_.report_rarely("reading the formula", at_, text_.size());
        return name;
    }

    string_view name_ahead() const {
        const string_view rest = text_.substr(at_);
        return rest.substr(0, std::find_if_not(rest.begin(), rest.end(), is_in_name) - rest.begin());
    }

    bool take(char mark) {
        if (at_ == text_.size() || text_[at_] != mark) return false;
        advance(1);
        return true;
    }

    void expect(char mark, const char* expected) {
        if (!take(mark)) fail(expected);
    }

    void advance(size_t bytes) {
        token_end_ = at_ += bytes;
        skip_blanks();
    }

    void skip_blanks() {
        while (at_ < text_.size() && (is_blank(text_[at_]) || text_[at_] == '#'))
            at_ = text_[at_] == '#' ? std::min(text_.find('\n', at_), text_.size()) : at_ + 1;
    }

    // What is missing within a statement belongs to the line of the last token.
    [[noreturn]] void fail(const char* expected) const {
        const string_view token = text_.substr(at_, std::max<size_t>(name_ahead().size(), 1));
        const std::string found = token.empty() ? "the end of the file" : quoted(token);
        const bool between_statements = !token_end_ || text_[token_end_ - 1] == ')';
        throw Fault{Fault::unreadable, "expected " + (expected + (", found " + found)),
                    between_statements ? at_ : token_end_};
    }

    string_view text_;
    Progress& progress_;
    size_t at_ = 0, token_end_ = 0;
    Statements found_;
    std::optional<Operand> output_;
    NameTable names_;
};

// A name that a quantifier gate binds is a variable, whether or not the prefix has it too.
void require_defined(Statements& statements) {
    for (const Symbol& gate : statements.symbols) {
        for (u32 at = gate.first; gate.is_quantifier() && at + 1 < gate.end; ++at) {
            Symbol& bound = statements.symbols[statements.operands[at].symbol()];
            if (bound.is_gate()) throw statements.fault(gate.name, "quantifies the gate " + quoted(bound.name));
            bound.kind = Kind::variable;
        }
    }
    for (const Symbol& symbol : statements.symbols) {
        if (symbol.kind == Kind::undefined)
            throw statements.fault(symbol.name, "is undefined: it is no gate, and is neither quantified nor free");
    }
}

void require_acyclic(const Statements& statements) {
    enum State : u8 { unseen, open, done };
    struct Visit {
        u32 symbol, next;
    };
    Buffer<State> states(statements.symbols.size(), unseen);
    Buffer<Visit> path;
    const auto enter = [&](u32 index) {
        if (states[index] == open) {
            throw statements.fault(statements.symbols[path.back().symbol].name,
                                   "is on a cycle of gates, through " + quoted(statements.symbols[index].name));
        }
        if (states[index] == done) return;
        states[index] = open;
        path.push({index, statements.symbols[index].first});
    };
    for (u32 start = 0; start < states.size(); ++start) {
        for (enter(start); !path.empty();) {
            if (path.back().next == statements.symbols[path.back().symbol].end) {
                states[path.pop().symbol] = done;
            } else {
                enter(statements.operands[path.back().next++].symbol());
            }
        }
    }
}

}  // namespace

Fault Statements::fault(string_view name, const std::string& problem, Fault::Kind kind) const {
    return {kind, quoted(name) + " " + problem, u64(name.data() - text.data())};
}

Statements parse(string_view text, Progress& progress) {
    if (text.size() >= most_bytes) throw Fault{Fault::too_large, "the file passes the limit of 2 GiB for QCIR"};
    Statements statements = Parser(text, progress).read();
    require_defined(statements);
    require_acyclic(statements);
    return statements;
}

}  // namespace resqu::qcir
