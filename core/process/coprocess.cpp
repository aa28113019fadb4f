#include "core/process/coprocess.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <system_error>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include "core/base/encoding.hpp"
#include "core/base/text.hpp"

namespace panelqc {
namespace {

struct Pipe {
  Descriptor reading;
  Descriptor writing;

  Pipe() {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
      throw std::system_error{errno, std::generic_category()};
    }
    reading = Descriptor{ends[0]};
    writing = Descriptor{ends[1]};
  }
};

// The station blocks some signals, and a child would inherit that.
pid_t spawn_in_own_group(std::vector<std::string> command, const posix_spawn_file_actions_t& actions, int& failure) {
  std::vector<char*> words(command.size() + 1);
  std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
  sigset_t none{};
  sigset_t all{};
  ::sigemptyset(&none);
  ::sigfillset(&all);
  posix_spawnattr_t attributes{};
  ::posix_spawnattr_init(&attributes);
  ::posix_spawnattr_setsigmask(&attributes, &none);
  ::posix_spawnattr_setsigdefault(&attributes, &all);
  ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  pid_t id{};
  failure = ::posix_spawnp(&id, words.front(), &actions, &attributes, words.data(), environ);
  ::posix_spawnattr_destroy(&attributes);
  return id;
}

// Once no writer is left, the kernel sends a pipe's owner a signal. So this works even after a SIGKILL of the station.
void kill_group_on_hang_up(const Descriptor& reading, pid_t group) {
  ::fcntl(reading.number(), F_SETOWN, -group);
  ::fcntl(reading.number(), F_SETSIG, SIGKILL);
  ::fcntl(reading.number(), F_SETFL, O_ASYNC);
}

// It closes the descriptor at the end of its bytes.
std::string read_ready(Descriptor& from, const pollfd& state) {
  if (state.revents == 0) {
    return {};
  }
  thread_local std::array<char, 65536> block{};
  const auto count = ::read(from.number(), block.data(), block.size());
  if (count == 0) {
    from = Descriptor{};
  }
  return {block.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
}

int for_poll(Milliseconds patience) { return static_cast<int>(std::ceil(std::max(patience.count(), 0.0))); }

}  // namespace

Coprocess::Coprocess(std::vector<std::string> command, const std::filesystem::path& folder) {
  constexpr int first_spare = 3;
  constexpr int out_of_a_scripts_way = 99;
  Pipe input;
  Pipe output;
  Pipe errors;
  Pipe lifeline;
  posix_spawn_file_actions_t actions{};
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, input.reading.number(), STDIN_FILENO);
  ::posix_spawn_file_actions_adddup2(&actions, output.writing.number(), STDOUT_FILENO);
  ::posix_spawn_file_actions_adddup2(&actions, errors.writing.number(), STDERR_FILENO);
  ::posix_spawn_file_actions_adddup2(&actions, lifeline.reading.number(), first_spare);
  ::posix_spawn_file_actions_addclosefrom_np(&actions, first_spare + 1);
  ::posix_spawn_file_actions_adddup2(&actions, first_spare, out_of_a_scripts_way);
  ::posix_spawn_file_actions_addclose(&actions, first_spare);
  ::posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  int failure = 0;
  id_ = spawn_in_own_group(std::move(command), actions, failure);
  ::posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw std::system_error{failure, std::generic_category()};
  }
  kill_group_on_hang_up(lifeline.reading, id_);
  ::fcntl(input.writing.number(), F_SETFL, O_NONBLOCK);
  input_ = std::move(input.writing);
  its_input_ = std::move(input.reading);
  output_ = std::move(output.reading);
  errors_ = std::move(errors.reading);
  lifeline_ = std::move(lifeline.writing);
}

// The program is reaped only now, so that the number of its group cannot have gone to another.
Coprocess::~Coprocess() {
  ::kill(-id_, SIGKILL);
  ::kill(id_, SIGKILL);
  ::waitpid(id_, nullptr, 0);
}

std::size_t Coprocess::write(std::string_view bytes, Milliseconds patience) {
  auto count = ::write(input_.number(), bytes.data(), bytes.size());
  if (pollfd room{input_.number(), POLLOUT, 0}; count < 0 && ::poll(&room, 1, for_poll(patience)) > 0) {
    count = ::write(input_.number(), bytes.data(), bytes.size());
  }
  return std::max<ssize_t>(count, 0);
}

// A child of the program may keep the output open, so the program's own end counts, and not that of the pipe.
std::optional<std::string> Coprocess::read(Milliseconds patience) {
  constexpr std::size_t complaints_kept = 2000;
  const auto take = [&](Milliseconds time) {
    std::array ready{pollfd{output_.number(), POLLIN, 0}, pollfd{errors_.number(), POLLIN, 0}};
    ::poll(ready.data(), ready.size(), for_poll(time));
    complaints_ += read_ready(errors_, ready[1]);
    complaints_.erase(0, complaints_.size() - std::min(complaints_.size(), complaints_kept));
    return read_ready(output_, ready[0]);
  };
  auto bytes = take(output_.is_open() ? patience : std::min<Milliseconds>(patience, 1ms));
  if (!bytes.empty() || !ending()) {
    return bytes;
  }
  bytes = take(0ms);
  return bytes.empty() ? std::nullopt : std::optional{bytes};
}

std::optional<Coprocess::Ending> Coprocess::ending() const {
  siginfo_t state{};
  if (::waitid(P_PID, id_, &state, WEXITED | WNOHANG | WNOWAIT) != 0 || state.si_pid == 0) {
    return std::nullopt;
  }
  return Ending{state.si_status, state.si_code != CLD_EXITED};
}

std::string Coprocess::last_complaint() const {
  constexpr std::size_t longest = 300;
  auto line = decode_text(trim(split(trim(complaints_), '\n').back()).substr(0, longest));
  std::ranges::replace_if(line, is_control, ' ');
  return line;
}

}  // namespace panelqc
