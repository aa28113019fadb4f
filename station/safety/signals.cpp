#include "station/safety/signals.hpp"

#include <csignal>

#include <pthread.h>

#include "instruments/transport/asio.hpp"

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
  // Only this thread takes them, and only until the first. Before and after, they stay pending.
  watcher_ = std::jthread{[this, stopping](const std::stop_token& ending) {
    asio::io_context io{1};
    asio::signal_set signals{io, SIGINT, SIGTERM, SIGHUP};
    signals.add(SIGQUIT);
    signals.async_wait([](const error_code& /*error*/, int /*signal*/) {});
    const std::stop_callback end{ending, [&] { io.stop(); }};
    pthread_sigmask(SIG_UNBLOCK, &stopping, nullptr);
    io.run();
    pthread_sigmask(SIG_BLOCK, &stopping, nullptr);
    source_.request_stop();
  }};
}

}  // namespace panelqc
