// A growable array of plain values. It grows by realloc, which remaps large blocks instead of copying
// them, so peak memory stays near the size in use; and growing leaves the new values unset.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>

namespace resqu {

using u8 = std::uint8_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i32 = std::int32_t;
using i64 = std::int64_t;
using std::size_t;

template <class T> struct Span {
    const T* first = nullptr;
    size_t count = 0;

    const T* begin() const { return first; }
    const T* end() const { return first + count; }
    size_t size() const { return count; }
    bool empty() const { return count == 0; }
    const T& operator[](size_t i) const { return assert(i < count), first[i]; }
};

// Only a hint. It spares a large buffer most of its page faults, and a hash table its misses in the TLB.
inline void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t lead = reinterpret_cast<std::uintptr_t>(start) % 4096;
    if (bytes >= size_t{4} << 20) madvise(static_cast<char*>(start) - lead, lead + bytes, MADV_HUGEPAGE);
#endif
}

template <class T> class Buffer {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    Buffer() = default;
    Buffer(size_t count, T value) { resize(count, value); }
    Buffer(Buffer&& other) noexcept { swap(other); }
    Buffer& operator=(Buffer&& other) noexcept {
        swap(other);
        return *this;
    }
    ~Buffer() { std::free(data_); }

    void swap(Buffer& other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
    }

    T* begin() { return data_; }
    T* end() { return data_ + size_; }
    const T* begin() const { return data_; }
    const T* end() const { return data_ + size_; }
    size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    T& operator[](size_t i) { return assert(i < size_), data_[i]; }
    const T& operator[](size_t i) const { return assert(i < size_), data_[i]; }
    T& back() { return (*this)[size_ - 1]; }
    Span<T> span() const { return {data_, size_}; }
    Span<T> span(size_t from, size_t to) const {
        assert(from <= to && to <= size_);
        return {data_ + from, to - from};
    }

    void push(T value) {
        if (size_ == capacity_) grow(1);
        data_[size_++] = value;
    }
    T pop() { return assert(!empty()), data_[--size_]; }
    void append(Span<T> values) {
        if (values.empty()) return;
        std::memcpy(room(values.size()), values.begin(), values.size() * sizeof(T));
        size_ += values.size();
    }
    void assign(Span<T> values) {
        clear();
        append(values);
    }
    // Space for `count` more values, to be filled and then claimed by `end_at`.
    T* room(size_t count) {
        if (capacity_ - size_ < count) grow(count);
        return data_ + size_;
    }
    void end_at(const T* end) {
        size_ = end - data_;
        assert(size_ <= capacity_);
    }
    void resize(size_t count, T value) {
        if (count > size_) std::fill_n(room(count - size_), count - size_, value);
        size_ = count;
    }
    void truncate(size_t count) {
        assert(count <= size_);
        size_ = count;
    }
    void clear() { size_ = 0; }
    void release() { Buffer().swap(*this); }
    void shrink() {
        if (size_ > 0 && size_ < capacity_) reallocate(size_);
    }

private:
    __attribute__((noinline)) void grow(size_t more) {
        reallocate(std::max({size_ + more, capacity_ + capacity_ / 2, size_t{8}}));
    }
    void reallocate(size_t capacity) {
        void* moved = std::realloc(data_, capacity * sizeof(T));
        if (!moved) throw std::bad_alloc();
        data_ = static_cast<T*>(moved);
        capacity_ = capacity;
        prefer_huge_pages(data_, capacity * sizeof(T));
    }

    T* data_ = nullptr;
    size_t size_ = 0, capacity_ = 0;
};

}  // namespace resqu
