#pragma once

#include <span>

#include "db/runs/rulings.hpp"
#include "db/sqlite/store.hpp"
#include "metrology/ledger/lot_status.hpp"
#include "metrology/sampling/sampling.hpp"

namespace panelqc {

// Lots and rulings in a store. Like runs, they are only ever added to.

// `plan` is the text of its inspection plan, if it has a part number. Throws InputError if the name is taken.
// `vet` sees the lot before it is committed, and may throw.
LotStatus add_lot(Store& store, const Lot& lot, std::span<const LotMethod> methods,
                  std::span<const std::string> serials, const std::optional<ListVersion>& list = {},
                  const std::string& plan = {}, const std::function<void(const LotStatus&)>& vet = {});

// Replaces the packing list of an open lot, which takes its size and plans from `lot`. Throws InputError if the lot is
// decided, if nothing would change, or if a panel that has been tested or has left would be taken off it.
LotStatus correct_list(Store& store, const Lot& lot, std::span<const std::string> serials, ListVersion version);

// The files that the lot was opened with, for that sequence. None for a lot from before format 5.
[[nodiscard]] std::vector<Source> pinned_sources(const Store& store, const Lot& lot, const std::string& sequence);

[[nodiscard]] std::optional<Lot> find_lot(const Store& store, const std::string& name);
// Throws InputError if there is none.
[[nodiscard]] Lot lot_named(const Store& store, const std::string& name);

// The open lots come first, and then the newest.
[[nodiscard]] std::vector<LotSummary> recent_lots(const Store& store, int most);

// What can be had without working the lot out. The decision is the one that was last written down.
struct LotInBrief {
  Acceptance decision{};
  LotState state{};
  bool is_sorted{};
};

[[nodiscard]] LotInBrief lot_in_brief(const Store& store, const Lot& lot);

// The count of serials in the runs that name it, whether or not they count.
[[nodiscard]] int serials_run_for(const Store& store, const Lot& lot);

// Whether a sample was drawn for the lot, and that serial is not in it.
[[nodiscard]] bool is_passed_over(const Store& store, const Lot& lot, const std::string& serial);

// Any serial may be in a lot that has no packing list.
[[nodiscard]] bool may_be_in(const Store& store, const Lot& lot, const std::string& serial);

[[nodiscard]] LotStatus lot_status(const Store& store, Lot lot);
// How the lot would stand if its runs had ended otherwise. Nothing is written.
[[nodiscard]] LotStatus lot_status_if(const Store& store, Lot lot, const std::function<void(LedgerRun&)>& alter);

// The text of the inspection plan that the lot was opened by, if any.
[[nodiscard]] std::string plan_text_of(const Store& store, const Lot& lot);

// Works out the lot's status, and writes down whatever is new of it and of any other lot.
LotStatus settle_lot(Store& store, Lot lot);
// Writes down what is new of each lot on which the latest records have a bearing.
void settle_lots(Store& store);

// The latest sampled lots of that supplier and model, oldest first, as the switching rules need them.
[[nodiscard]] std::vector<PastLot> past_lots(const Store& store, const Lot& like, const ClassPlan& rule);

// The undecided lots of that supplier and model.
[[nodiscard]] std::vector<Lot> open_lots_like(const Store& store, const Lot& like);

}  // namespace panelqc
