#include "core/process/child_process.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <system_error>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

namespace panelqc {
namespace {

// The words, any inherited ones after them, and a null.
std::vector<char*> for_exec(std::vector<std::string>& words, char* const* inherited = nullptr) {
  std::vector<char*> pointers(words.size());
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  for (; inherited != nullptr && *inherited != nullptr; ++inherited) {
    pointers.push_back(*inherited);
  }
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace

ChildProcess::ChildProcess(std::vector<std::string> command, Errors errors, std::vector<std::string> settings) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw std::system_error{errno, std::generic_category()};
  }
  output_ = Descriptor{ends[0]};
  const Descriptor writing{ends[1]};

  posix_spawn_file_actions_t actions{};
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDWR, 0);
  ::posix_spawn_file_actions_adddup2(&actions, writing.number(), STDOUT_FILENO);
  ::posix_spawn_file_actions_adddup2(&actions, errors == Errors::dropped ? STDIN_FILENO : STDOUT_FILENO, STDERR_FILENO);
  const int failure = ::posix_spawnp(&id_, command.front().c_str(), &actions, nullptr, for_exec(command).data(),
                                     for_exec(settings, environ).data());
  ::posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw std::system_error{failure, std::generic_category()};
  }
}

ChildProcess::~ChildProcess() {
  if (id_ != 0) {
    ::kill(id_, SIGKILL);
    ::waitpid(id_, nullptr, 0);
  }
}

std::optional<std::string> ChildProcess::read(Milliseconds patience) {
  if (pollfd waiting{output_.number(), POLLIN, 0}; ::poll(&waiting, 1, static_cast<int>(patience.count())) <= 0) {
    return "";
  }
  std::array<char, 65536> block{};
  const auto count = ::read(output_.number(), block.data(), block.size());
  return count > 0 ? std::optional{std::string(block.data(), count)} : std::nullopt;
}

bool ChildProcess::succeeded() {
  int status = -1;
  ::waitpid(std::exchange(id_, 0), &status, 0);
  return status == 0;
}

}  // namespace panelqc
