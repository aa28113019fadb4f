#include "tests/support/process.hpp"

#include <csignal>
#include <thread>
#include <utility>

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/base/units.hpp"

namespace panelqc::test {

Folder::Folder(const std::filesystem::path& under) {
  auto name = ((::access(under.c_str(), W_OK) == 0 ? under : std::filesystem::temp_directory_path()) / "panelqc-XXXXXX")
                  .string();
  root_ = ::mkdtemp(name.data());
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string Folder::read(const std::string& name) const { return read_file(root_ / name, 1000 * mebibyte); }
void Folder::write(const std::string& name, const std::string& text) const { write_file(root_ / name, text); }

Process::Process(const Folder& folder, const Arguments& command, const std::string& input) {
  streams_.write("in", input);
  posix_spawn_file_actions_t actions{};
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.path().c_str());
  posix_spawn_file_actions_addopen(&actions, 0, streams_.path("in").c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 1, streams_.path("out").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, 2, streams_.path("err").c_str(), O_WRONLY | O_CREAT, 0600);
  auto words = command;
  std::vector<char*> argv;
  for (auto& word : words) {
    argv.push_back(word.data());
  }
  argv.push_back(nullptr);
  const int error = posix_spawnp(&id_, argv.front(), &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw std::runtime_error{"cannot start " + command.front()};
  }
}

Process::~Process() {
  if (id_ != 0) {
    signal(SIGKILL);
    ::waitpid(id_, nullptr, 0);
  }
}

void Process::signal(int number) const {
  if (id_ != 0) {
    ::kill(id_, number);
  }
}

std::string Process::await(const std::string& text) const {
  for (int tries = 0; !contains(streams_.read("err"), text); ++tries) {
    if (tries == 12'000) {
      throw std::runtime_error{"never saw " + text + " in: " + streams_.read("err")};
    }
    std::this_thread::sleep_for(5ms);
  }
  return streams_.read("err");
}

Exited Process::wait() {
  int status = 0;
  rusage usage{};
  ::wait4(std::exchange(id_, 0), &status, 0, &usage);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), streams_.read("out"), streams_.read("err"),
          usage.ru_maxrss,
          static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
              static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6};
}

Arguments program(Arguments arguments) {
  arguments.insert(arguments.begin(), PANELQC_BINARY);
  return arguments;
}

Exited panelqc(const Folder& folder, const Arguments& arguments, const std::string& input) {
  return Process{folder, program(arguments), input}.wait();
}

}  // namespace panelqc::test
