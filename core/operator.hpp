#pragma once

#include <functional>
#include <stop_token>
#include <string>

#include "core/errors.hpp"

namespace panelqc {

enum class Answer { enter, yes_no, number, text };

struct Question {
  std::string text;
  std::string topic;  // Such as `weight` or `defects`, for whatever answers without reading the text.
  Answer answer{};
  std::string pattern;              // The one to look at, if any.
  std::function<void()> meanwhile;  // To be called often while the answer is awaited. It may throw Stopped.
};

// The person at the station.
class Operator {
public:
  virtual ~Operator() = default;

  // One line of answer. Throws Stopped on a stop request, or when nobody is there to answer.
  virtual std::string ask(const Question& question, const std::stop_token& stop) = 0;
};

class Nobody final : public Operator {
public:
  std::string ask(const Question& /*question*/, const std::stop_token& /*stop*/) override {
    throw Stopped{"a question needed an answer, and nobody is there"};
  }
};

}  // namespace panelqc
