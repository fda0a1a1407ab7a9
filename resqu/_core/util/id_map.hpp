// A hash table keyed by non-zero numbers, so that a huge id or variable costs no huge memory.
#pragma once

#include "util/buffer.hpp"

namespace resqu {

template <class Value> class IdMap {
public:
    struct Entry {
        u64 key;
        Value value;
    };

    IdMap() = default;
    // With room for `count` entries, which spares the table its growing.
    explicit IdMap(size_t count)
        : shift_(64 - std::max(6, 64 - __builtin_clzll(4 * count | 1))), table_(size_t{1} << (64 - shift_), Entry{}) {}

    size_t size() const { return size_; }
    // All places; the free ones have key 0.
    Span<Entry> places() const { return table_.span(); }

    const Entry* find(u64 key) const {
        const Entry& entry = table_[place_of(key)];
        return entry.key ? &entry : nullptr;
    }

    void prefetch(u64 key) const { __builtin_prefetch(&table_[home(key)]); }

    // The value of `key`, which `make()` gives if there is none yet.
    template <class Make> Value find_or_add(u64 key, Make make) {
        assert(key != 0);
        Entry& entry = table_[place_of(key)];
        if (entry.key) return entry.value;
        const Value value = make();
        entry = {key, value};
        if (4 * ++size_ > table_.size()) grow();
        return value;
    }

    void erase(const Entry* entry) {
        assert(entry->key != 0);
        const size_t mask = table_.size() - 1;
        size_t hole = entry - table_.begin();
        for (size_t next = (hole + 1) & mask; table_[next].key; next = (next + 1) & mask) {
            if (((next - home(table_[next].key)) & mask) < ((next - hole) & mask)) continue;
            table_[hole] = table_[next];
            hole = next;
        }
        table_[hole].key = 0;
        --size_;
    }

private:
    size_t home(u64 key) const { return key * 0x9e3779b97f4a7c15 >> shift_; }
    size_t place_of(u64 key) const {
        size_t place = home(key);
        while (table_[place].key && table_[place].key != key) place = (place + 1) & (table_.size() - 1);
        return place;
    }
    void grow() {
        Buffer<Entry> old(2 * table_.size(), Entry{});
        old.swap(table_);
        --shift_;
        for (const Entry& entry : old) {
            if (entry.key) table_[place_of(entry.key)] = entry;
        }
    }

    unsigned shift_ = 64 - 6;
    Buffer<Entry> table_{64, Entry{}};
    size_t size_ = 0;
};

}  // namespace resqu
