#pragma once

#include <string>
#include <string_view>

#include "core/clock.hpp"
#include "core/operator.hpp"
#include "sequences/engine/observer.hpp"

namespace panelqc {

// Neither throws: a closed terminal must not end a run before its power-off.
void print(std::string_view text);
void print_error(std::string_view text);

// Progress and questions go to standard error, and answers come from standard input.
class Console final : public Operator {
public:
  Console();
  ~Console() override { clear_line(); }

  // On a terminal it keeps one line up to date. Into a log it writes a line for each step, within reason.
  void show(const Progress& progress);
  std::string ask(const Question& question, const std::stop_token& stop) override;

private:
  void clear_line() const;

  bool live_;
  std::string step_;
  Time shown_at_{};
  int lines_{};
};

}  // namespace panelqc
