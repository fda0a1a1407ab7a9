// Numbers the names in a text in the order in which they first occur, and quotes them in messages.
#pragma once

#include <string>
#include <string_view>

#include "util/buffer.hpp"

namespace resqu {

class NameTable {
public:
    static constexpr u32 absent = ~u32{0};

    u32 find(std::string_view name) { return u32(slot_of(name, hash_of(name))) - 1; }

    // A new name gets the next number. It must outlive the table.
    u32 number(std::string_view name) {
        const u32 hash = hash_of(name);
        u64& slot = slot_of(name, hash);
        if (slot) return u32(slot) - 1;
        names_.push(name);
        slot = u64{hash} << 32 | names_.size();
        if (2 * names_.size() > table_.size()) grow();
        return u32(names_.size() - 1);
    }

private:
    static u32 hash_of(std::string_view name) { return u32(std::hash<std::string_view>{}(name)); }

    u64& slot_of(std::string_view name, u32 hash) {
        for (size_t place = hash;; ++place) {
            u64& slot = table_[place & (table_.size() - 1)];
            if (!slot || (slot >> 32 == hash && names_[u32(slot) - 1] == name)) return slot;
        }
    }

    void grow() {
        const Buffer<u64> old = std::exchange(table_, Buffer<u64>(4 * table_.size(), 0));
        for (u64 entry : old) {
            if (entry) slot_of(names_[u32(entry) - 1], u32(entry >> 32)) = entry;
        }
    }

    Buffer<std::string_view> names_;
    Buffer<u64> table_{64, 0};  // a name's hash above its number plus 1; at most half full
};

inline std::string quoted(std::string_view word) {
    std::string text = "'";
    for (char c : word.substr(0, 40)) {
        const char* const digits = "0123456789abcdef";
        text += c >= ' ' && c < 127 ? std::string{c} : std::string{'\\', 'x', digits[u8(c) / 16], digits[u8(c) % 16]};
    }
    return text + (word.size() > 40 ? "...'" : "'");
}

inline bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

}  // namespace resqu
