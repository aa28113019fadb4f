#pragma once

#include <stop_token>
#include <string>
#include <string_view>

namespace panelqc {

// The person at the station.
class Operator {
public:
  virtual ~Operator() = default;

  // One line of answer. Throws Stopped on a stop request, or when nobody is there to answer.
  virtual std::string ask(std::string_view question, const std::stop_token& stop) = 0;
};

}  // namespace panelqc
