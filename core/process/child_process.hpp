#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

#include "core/base/clock.hpp"
#include "core/base/descriptor.hpp"

namespace panelqc {

// Another program, started with no shell and no input. It is killed if it outlives this object.
class ChildProcess {
public:
  enum class Errors { dropped, with_output };

  // `settings` join its environment, each as NAME=VALUE. Throws std::system_error if it cannot be started.
  ChildProcess(std::vector<std::string> command, Errors errors, std::vector<std::string> settings = {});
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  // What it has written, which is empty if nothing came in that time. None once it has closed its output.
  [[nodiscard]] std::optional<std::string> read(Milliseconds patience);
  // Waits for its end.
  [[nodiscard]] bool succeeded();

private:
  Descriptor output_;
  pid_t id_{};
};

}  // namespace panelqc
