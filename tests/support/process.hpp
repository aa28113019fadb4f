#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <sys/types.h>

namespace panelqc::test {

using Arguments = std::vector<std::string>;

// A new empty folder, removed afterwards.
class Folder {
public:
  // Under that one, if it can be written to.
  explicit Folder(const std::filesystem::path& under);
  Folder() : Folder{std::filesystem::path{}} {}
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  [[nodiscard]] std::string path(const std::string& name = ".") const { return (root_ / name).string(); }
  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] bool has(const std::string& name) const { return std::filesystem::exists(root_ / name); }
  void write(const std::string& name, const std::string& text) const;

private:
  std::filesystem::path root_;
};

struct Exited {
  int code{};
  std::string out;
  std::string err;
  long peak_kilobytes{};
  double processor_seconds{};
};

// A program running in a folder. It is killed if nobody waits for it.
class Process {
public:
  Process(const Folder& folder, const Arguments& command, const std::string& input = "");
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  void signal(int number) const;
  // Until its standard error holds that text, and returns all of that. Throws if it never does.
  std::string await(const std::string& text) const;
  Exited wait();

private:
  Folder streams_;
  pid_t id_{};
};

// The command line of panelqc with those arguments.
[[nodiscard]] Arguments program(Arguments arguments);

Exited panelqc(const Folder& folder, const Arguments& arguments, const std::string& input = "");

}  // namespace panelqc::test
