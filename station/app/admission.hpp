#pragma once

#include "db/lots/ledger.hpp"
#include "sequences/plan/plan.hpp"
#include "station/app/accounts.hpp"

// The one door by which a panel comes to a test, from the command line and from the console alike.
namespace panelqc {

// What the operator says of the panel in hand.
struct Labels {
  std::string serial;
  std::string lot;
  std::string operator_name;
  std::vector<Attachment> attachments;
  std::vector<Note> notes;  // What else the label says, and what the plant knows of it.
  RunPurpose purpose{};
  PlantAnswer plant_answer{};
};

// What becomes of a panel that can be tested, but probably should not be. The console's operator can pick another
// panel. A script cannot, so the command line goes on, and the lot gets an alert.
enum class OnDoubt { refuse, warn };

struct Applicant {
  std::string scan;
  std::string lot;
  Credentials by;
  RunPurpose purpose{};
  OnDoubt on_doubt{};
  std::string plant;  // The URL of the plant's database, if there is one to ask.
};

struct Admission {
  Labels labels;
  ScannedLabel label;
  std::vector<Message> warnings;
};

// What can be told of a scan and a lot's name with no database, so that a typing error creates none. Throws InputError.
void require_well_formed(const std::string& scan, const std::string& lot, const PanelSpec& panel);

// The plans are all those of one panel's visit. Throws InputError, and has then changed nothing but the log of
// sign-ins.
[[nodiscard]] Admission admit(Store& store, const Applicant& applicant, std::span<const Plan> plans);

// Throws a Refusal unless that panel can be tested for that lot.
void require_in_lot(const Store& store, const Lot& lot, const PanelId& panel);

// Why the run will not count for the lot that it names. Empty if it will.
[[nodiscard]] Message why_not_counted(const Store& store, const RunHeader& run, const std::optional<Lot>& lot,
                                      const PanelLedger& ledger);

}  // namespace panelqc
