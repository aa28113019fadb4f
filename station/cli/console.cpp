#include "station/cli/console.hpp"

#include <iostream>

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include "core/encoding.hpp"
#include "reports/wording.hpp"

namespace panelqc {

void print(std::string_view text) { std::cout << text << std::flush; }
void print_error(std::string_view text) { std::cerr << text; }

Console::Console() : live_{::isatty(STDERR_FILENO) == 1} {}

void Console::clear_line() const { print_error(live_ ? "\r\033[K" : ""); }

void Console::show(const Progress& progress) {
  constexpr int lines_before_thinning = 100;
  const bool new_step = progress.step != step_;
  const auto now = RealClock{}.now();
  const bool due = now - shown_at_ >= (live_ ? 100ms : 60s);
  if (!due && (!new_step || lines_ >= lines_before_thinning)) {
    return;
  }
  step_ = progress.step;
  shown_at_ = now;
  ++lines_;
  clear_line();
  print_error(fmt::format("{:>7}  {:<28.40} about {} left{}", clock_time(progress.elapsed), step_,
                          clock_time(progress.left), live_ ? "" : "\n"));
}

std::string Console::ask(const Question& question, const std::stop_token& stop) {
  constexpr int poll_milliseconds = 50;
  constexpr std::size_t longest_answer = 1000;
  clear_line();
  print_error(question.text + " ");
  std::string answer;
  for (char typed = 0; typed != '\n';) {
    throw_if_stopped(stop);
    if (question.meanwhile) {
      question.meanwhile();
    }
    if (pollfd input{.fd = STDIN_FILENO, .events = POLLIN}; ::poll(&input, 1, poll_milliseconds) <= 0) {
      continue;
    }
    if (::read(STDIN_FILENO, &typed, 1) != 1) {
      if (answer.empty()) {
        throw Stopped{"a question needed an answer, and the input has ended"};
      }
      break;
    }
    answer.append(answer.size() < longest_answer ? 1 : 0, typed);
  }
  print_error(::isatty(STDIN_FILENO) == 1 ? "" : "\n");
  return std::string{trim(decode_text(answer))};
}

}  // namespace panelqc
