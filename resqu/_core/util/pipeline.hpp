// Two threads on a sequence of jobs whose results are needed in order.
//
// The calling thread consumes. Whenever its next batch is not ready it produces one itself, so both
// threads stay busy whichever side is the slower, and one thread alone needs no code of its own.
#pragma once

#include <array>
#include <cassert>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

namespace resqu {

template <class Batch> class Pipeline {
public:
    // Calls `produce(job, batch, thread)`, with `thread` 0 or 1, and then `consume(job, batch)`.
    // What a job's production throws is thrown when its turn comes.
    template <class Produce, class Consume>
    static void run(size_t jobs, bool two_threads, Produce produce, Consume consume) {
        Pipeline pipeline(jobs);
        if (two_threads && jobs > 2) pipeline.start_helper(produce);
        for (size_t job = 0; job < jobs; ++job) consume(job, pipeline.await(job, produce));
    }

private:
    struct alignas(128) Place {  // apart, so that the threads share no cache line
        Batch batch;
        std::exception_ptr failure;
        bool ready = false;
    };
    using Lock = std::unique_lock<std::mutex>;

    explicit Pipeline(size_t jobs) : jobs_(jobs) {}
    ~Pipeline() {
        if (!helper_.joinable()) return;
        {
            const Lock lock(mutex_);
            claimed_ = jobs_;
        }
        changed_.notify_all();
        helper_.join();
    }

    template <class Produce> void start_helper(Produce& produce) {
        try {
            helper_ = std::thread([this, &produce] {
                Lock lock(mutex_);
                while (claimed_ < jobs_) produce_or_wait(lock, produce, 1);
            });
        } catch (const std::system_error&) {
            // The system grants no thread: the caller produces everything.
        }
    }

    template <class Produce> Batch& await(size_t job, Produce& produce) {
        Lock lock(mutex_);
        consuming_ = job;
        if (claimed_ - job == places_.size() / 2) changed_.notify_all();  // wake the helper for several jobs
        Place& place = places_[job % places_.size()];
        while (!place.ready) produce_or_wait(lock, produce, 0);
        place.ready = false;
        if (place.failure) std::rethrow_exception(place.failure);
        return place.batch;
    }

    template <class Produce> void produce_or_wait(Lock& lock, Produce& produce, unsigned thread) {
        if (claimed_ == jobs_ || claimed_ - consuming_ == places_.size()) return changed_.wait(lock);
        const size_t job = claimed_++;
        Place& place = places_[job % places_.size()];
        assert(!place.ready);
        lock.unlock();
        try {
            produce(job, place.batch, thread);
        } catch (...) {
            place.failure = std::current_exception();
        }
        lock.lock();
        place.ready = true;
        changed_.notify_all();
    }

    const size_t jobs_;
    size_t claimed_ = 0, consuming_ = 0;
    std::array<Place, 16> places_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::thread helper_;
};

}  // namespace resqu
