#pragma once

#include "core/base/text.hpp"
#include "instruments/roles/instrument.hpp"

namespace panelqc {

// What the station asks of one command.
struct Contract {
  std::string_view name;
  Names sends;                 // The names that the command must send.
  Names gives;                 // The names that a reply which means `ok` must give.
  Names meanings;              // Without `ok` among them, each must have its reply.
  std::string_view goes_with;  // It is optional, but needed if that one is there.
};

// The roles that a file can describe, which are those whose instruments speak in lines of text.
[[nodiscard]] const std::vector<Role>& describable_roles();
[[nodiscard]] std::vector<Contract> contracts_of(Role role);

}  // namespace panelqc
