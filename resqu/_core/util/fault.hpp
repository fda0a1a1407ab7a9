// How the core fails and how it is interrupted. It never prints or exits.
#pragma once

#include <chrono>
#include <functional>
#include <string>

#include "util/buffer.hpp"

namespace resqu {

// Python adds the file's name and line, and picks the exception by `kind`.
struct Fault {
    enum Kind { unreadable, wrong_proof, too_large };
    static constexpr u64 nowhere = ~u64{0};

    Kind kind;
    std::string message;
    u64 offset = nowhere;  // in the file
    u64 step = 0;          // the id, if a step is at fault
    std::string cause;     // a word by which Python finds the remedy
};

// Long loops report here. A few times a second this calls the listener, which may throw to stop them.
class Progress {
public:
    using Listener = std::function<void(const char* stage, u64 done, u64 total)>;

    Progress() = default;
    explicit Progress(Listener listener) : listener_(std::move(listener)) {}

    void report(const char* stage, u64 done, u64 total) {
        const auto now = std::chrono::steady_clock::now();
        if (!listener_ || now - last_ < std::chrono::milliseconds(50)) return;
        last_ = now;
        listener_(stage, done, total);
    }
    // For loops whose rounds are too short to look at the clock in each.
    void report_rarely(const char* stage, u64 done, u64 total, size_t work = 1) {
        if ((work_ += work) < 1 << 16) return;
        work_ = 0;
        report(stage, done, total);
    }

private:
    Listener listener_;
    size_t work_ = 0;
    std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace resqu
