#include "qdimacs/clauses.hpp"

#include <stdexcept>

#include "util/id_map.hpp"

namespace resqu {

namespace {

u32 variable_of(i32 literal) { return u32(std::abs(i64{literal})); }

}  // namespace

std::vector<u32> variables_in(Span<i32> clauses) {
    std::vector<u32> variables;
    IdMap<bool> seen;
    for (i32 literal : clauses) {
        if (!literal) continue;
        seen.find_or_add(variable_of(literal), [&] {
            variables.push_back(variable_of(literal));
            return true;
        });
    }
    return variables;
}

Buffer<i32> normalised(Span<i32> clauses, const std::vector<u32>& variables, const std::vector<i32>& numbers) {
    IdMap<u32> indices(variables.size());
    for (u32 index = 0; index < variables.size(); ++index) indices.find_or_add(variables[index], [&] { return index; });
    Buffer<size_t> last_clause(2 * variables.size(), 0);  // by index and sign; clauses count from 1
    Buffer<i32> kept;
    size_t clause = 1, start = 0;
    bool is_tautology = false;
    for (i32 literal : clauses) {
        if (!literal) {
            std::exchange(is_tautology, false) ? kept.truncate(start) : kept.push(0);
            start = kept.size();
            ++clause;
            continue;
        }
        const auto* index = indices.find(variable_of(literal));
        if (!index) throw std::invalid_argument("a variable of the matrix has no number");
        const size_t place = 2 * size_t{index->value} + (literal < 0);
        is_tautology |= last_clause[place ^ 1] == clause;
        if (std::exchange(last_clause[place], clause) == clause) continue;
        kept.push((literal < 0 ? -1 : 1) * numbers.at(index->value));
    }
    return kept;
}

}  // namespace resqu
