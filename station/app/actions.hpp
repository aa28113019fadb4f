#pragma once

#include <algorithm>
#include <array>

#include "core/record/account.hpp"

namespace panelqc {

// All that takes a name, on the command line and in the console alike.
enum class Action {
  test_panel,
  test_on_other_basis,
  record_golden,
  commission_bench,
  open_lot_by_plan,
  open_lot,
  correct_list,
  hold,
  dispose,
  rule,
  write_entry,
  approve_model,
  work_by_hand,
  run_trial,
  approve_file,
  require_approvals,
  lift_approvals,
  change_account,
};

// A shortcut never takes less authority than the safer way to the same end. An action that has no row here takes an
// administrator.
[[nodiscard]] inline AccountRole role_for(Action action) {
  using enum AccountRole;
  using Needed = std::pair<Action, AccountRole>;
  constexpr std::array roles = std::to_array<Needed>({
      {Action::test_panel, line_operator},
      {Action::open_lot_by_plan, line_operator},
      {Action::hold, line_operator},  // Anybody may stop a lot.
      {Action::test_on_other_basis, engineer},
      {Action::record_golden, engineer},
      {Action::commission_bench, engineer},
      {Action::open_lot, engineer},
      {Action::correct_list, engineer},
      {Action::dispose, engineer},
      {Action::rule, engineer},
      {Action::write_entry, engineer},
      {Action::approve_model, engineer},
      {Action::work_by_hand, engineer},
      {Action::run_trial, engineer},
      {Action::approve_file, engineer},
      {Action::require_approvals, engineer},
  });
  const auto* const row = std::ranges::find(roles, action, &Needed::first);
  return row != roles.end() ? row->second : administrator;
}

}  // namespace panelqc
