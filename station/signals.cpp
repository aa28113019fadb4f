#include "station/signals.hpp"

#include <csignal>

#include <pthread.h>

namespace panelqc {
namespace {

sigset_t set_of(std::initializer_list<int> signals) {
  sigset_t set{};
  sigemptyset(&set);
  for (const int signal : signals) {
    sigaddset(&set, signal);
  }
  return set;
}

}  // namespace

StopOnSignal::StopOnSignal() {
  const auto stopping = set_of({SIGINT, SIGTERM, SIGHUP, SIGQUIT});
  const auto ignored = set_of({SIGPIPE, SIGTSTP, SIGTTIN, SIGTTOU, SIGXFSZ});
  pthread_sigmask(SIG_BLOCK, &stopping, nullptr);
  pthread_sigmask(SIG_BLOCK, &ignored, nullptr);
  watcher_ = std::jthread{[this, stopping] {
    int signal = 0;
    sigwait(&stopping, &signal);
    source_.request_stop();
  }};
}

StopOnSignal::~StopOnSignal() { pthread_kill(watcher_.native_handle(), SIGHUP); }

}  // namespace panelqc
