#pragma once

// Shares numbered tests out among threads, and hands their results back in order, so that a report does not depend on
// how many threads there were or which was quicker.

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <numeric>
#include <thread>
#include <utility>
#include <vector>

#include "vconf/detail/function_ref.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/run_options.hpp"

namespace vconf::detail::runner {

/// What a job gives for one test.
struct Delivery {
  /// Adds the test to the report. These are called one at a time, in the order of the tests.
  std::function<void()> record;
  bool has_failed = false;
  bool has_reached_limit = false;
};

class Jobs {
 public:
  using RunOne = FunctionRef<Delivery, std::size_t /* job */, std::size_t /* test */, Guard&>;

  /// The options must outlive it.
  Jobs(const RunOptions& options, std::size_t tests, RunOne run_one)
      : options_(&options), run_one_(run_one), end_(tests), progress_{.planned = tests} {}

  /// The calling thread is the first job. An exception is passed on if one job alone would have met it.
  void run(std::size_t jobs) {
    steps_.resize(std::min(jobs, progress_.planned));
    std::vector<std::thread> others;
    try {
      for (std::size_t job = 1; job < steps_.size(); ++job) others.emplace_back([this, job] { work(job); });
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      abandon();
    }
    if (!steps_.empty()) work(0);
    for (std::thread& other : others) other.join();
    if (error_) std::rethrow_exception(error_);
    // A failure that a later test found is not lost to a limit that an earlier one reached.
    for (const auto& [test, delivery] : waiting_) {
      if (!has_stopped_at_failure_ && delivery.has_failed) record(delivery);
    }
  }

 private:
  /// An earlier test has ended the run.
  struct Overtaken : std::exception {};

  void work(std::size_t job) {
    std::size_t test = 0;
    Limits limits = options_->limits;
    limits.on_progress = [&](const Progress& progress) {
      if (test >= end_) throw Overtaken();
      if (job == 0 && options_->limits.on_progress) options_->limits.on_progress(progress);
      const std::scoped_lock lock(mutex_);
      report_progress(job, progress);
    };
    Guard guard(limits);
    while ((test = next_++) < end_) {
      Delivery delivery;
      try {
        delivery = run_one_(job, test, guard);
      } catch (const Overtaken&) {
        return;
      } catch (...) {
        delivery.record = [error = std::current_exception()] { std::rethrow_exception(error); };
      }
      deliver(job, test, std::move(delivery), guard.progress());
    }
  }

  void deliver(std::size_t job, std::size_t test, Delivery delivery, const Progress& progress) {
    const std::scoped_lock lock(mutex_);
    try {
      if (delivery.has_reached_limit || stops_run(delivery)) end_ = std::min<std::size_t>(end_, test + 1);
      waiting_.emplace(test, std::move(delivery));
      while (progress_.done < end_ && !waiting_.empty() && waiting_.begin()->first == progress_.done) {
        record(waiting_.extract(waiting_.begin()).mapped());
        report_progress(job, progress);
      }
    } catch (...) {
      abandon();
    }
  }

  /// Ends the run with the exception at hand.
  void abandon() {
    if (!error_) error_ = std::current_exception();
    end_ = 0;
  }

  [[nodiscard]] bool stops_run(const Delivery& delivery) const { return delivery.has_failed && !options_->keep_going; }

  void record(const Delivery& delivery) {
    delivery.record();
    ++progress_.done;
    progress_.failed += delivery.has_failed ? 1 : 0;
    has_stopped_at_failure_ = stops_run(delivery);
  }

  void report_progress(std::size_t job, const Progress& progress) {
    steps_[job] = progress.items;
    progress_.steps = std::accumulate(steps_.begin(), steps_.end(), std::uint64_t{0});
    if (options_->on_progress) options_->on_progress(progress_);
  }

  const RunOptions* options_;
  RunOne run_one_;
  std::atomic<std::size_t> next_ = 0;
  /// No test from this one on is needed.
  std::atomic<std::size_t> end_;

  /// Guards all below.
  std::mutex mutex_;
  std::map<std::size_t, Delivery> waiting_;
  RunProgress progress_;
  /// By job.
  std::vector<std::uint64_t> steps_;
  bool has_stopped_at_failure_ = false;
  std::exception_ptr error_;
};

}  // namespace vconf::detail::runner
