#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

#include "core/base/clock.hpp"
#include "core/base/descriptor.hpp"

namespace panelqc {

// A user's program that is talked to over its standard input and output.
//
// 1. It starts with no shell, in a process group of its own, and holds none of our other descriptors.
// 2. That whole group is killed when this object ends, and by the kernel when this process does.
// 3. No call blocks for longer than its patience, whatever the program does.
class Coprocess {
public:
  // Throws std::system_error if it cannot be started.
  Coprocess(std::vector<std::string> command, const std::filesystem::path& folder);
  ~Coprocess();
  Coprocess(const Coprocess&) = delete;
  Coprocess& operator=(const Coprocess&) = delete;

  // Returns how many of the bytes it took in that time.
  [[nodiscard]] std::size_t write(std::string_view bytes, Milliseconds patience);
  void close_input() { input_ = Descriptor{}; }
  // What it has written, which may be empty. None once it has ended and all of its output has been read.
  [[nodiscard]] std::optional<std::string> read(Milliseconds patience);

  struct Ending {
    int code{};  // Its exit code, or the number of the signal.
    bool by_signal{};
  };
  [[nodiscard]] std::optional<Ending> ending() const;
  // The last line on its standard error, where a script says why it failed.
  [[nodiscard]] std::string last_complaint() const;

private:
  Descriptor input_;
  Descriptor its_input_;  // With a reader left, a write to a program that has ended raises no SIGPIPE.
  Descriptor output_;
  Descriptor errors_;
  Descriptor lifeline_;
  std::string complaints_;
  pid_t id_{};
};

}  // namespace panelqc
