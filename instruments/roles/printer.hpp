#pragma once

#include "instruments/roles/instrument.hpp"

namespace panelqc {

class Printer : public Instrument {
public:
  static constexpr Role role = Role::printer;

  // Returns once the label has been sent, which does not prove that it came out.
  virtual void print(std::string_view label, const std::stop_token& stop) = 0;
};

}  // namespace panelqc
