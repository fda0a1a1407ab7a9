// Checks LRAT text against the canonical miter as it streams by, in linear time. RAT steps are included.
#pragma once

#include "trusted/canonical.hpp"
#include "util/id_map.hpp"

namespace resqu {

class LratChecker {
public:
    explicit LratChecker(const CanonicalMiter& miter);

    // A piece may end anywhere. Throws a `Fault` with the offset of the first line that is wrong.
    void read(Span<char> piece);
    // Throws unless the empty clause was derived.
    void finish();

private:
    void take_line(Span<char> line);
    void add(Span<Edge> clause, i64 id);
    void remove(i64 id);
    bool follows(Span<i64> hints);
    bool reaches_conflict(const i64*& hint, const i64* end);
    bool falsify(Edge literal);
    void undo(size_t size);
    Edge literal_of(i64 number);
    Span<Edge> clause(i64 id) const;
    [[noreturn]] void refuse(const std::string& why) const;

    IdMap<u32> nodes_;   // by variable, for those beyond the miter's
    IdMap<u32> places_;  // in `starts_`, by the id of a clause that is not deleted
    const size_t own_nodes_;
    Buffer<Edge> literals_, lemma_, trail_;
    Buffer<size_t> starts_{1, 0};
    Buffer<u32> occurrences_;  // by literal
    Buffer<bool> is_false_;    // by literal
    Buffer<char> unfinished_;
    Buffer<i64> numbers_;
    i64 last_id_ = 0;
    u64 offset_ = 0;
    bool refuted_ = false;
};

}  // namespace resqu
