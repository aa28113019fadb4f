#pragma once

#include "core/record/lot.hpp"
#include "metrology/statistics/statistics.hpp"

// What the plant's database knows of all its stations.
namespace panelqc {

// A station has a row for its real runs, and another if it has simulated ones.
struct StationAtPlant {
  static constexpr int latest_runs = 1000;

  std::string id;
  std::string bench;
  bool simulated{};
  std::string last_contact;
  std::string last_run;
  // These three are of its latest runs.
  long runs{};
  long errors{};
  Yield first_results;
};

struct AlertedLotAtPlant {
  std::string name;
  std::string station;
  std::string supplier;
  std::string panel;
  bool simulated{};
  std::string decision;
  Message alerts;
};

// The lots are those of the last twelve months.
struct SupplierAtPlant {
  std::string name;
  bool simulated{};
  long accepted{};
  long rejected{};
  long open{};
  long received{};
};

struct PlantView {
  static constexpr int most_lots = 200;

  std::vector<StationAtPlant> stations;
  std::vector<AlertedLotAtPlant> lots;  // The newest first.
  std::vector<SupplierAtPlant> suppliers;
};

// A run of a panel, or a ruling or a disposition that names it.
struct EventAtPlant {
  std::string at;
  std::string station;
  std::string what;  // A verdict, or the kind of a ruling or of a disposition.
  std::string panel;
  std::string sequence;
  std::string lot;
  std::string by;
  std::string detail;  // The keys that failed, or the reason.
  std::string run;
  bool simulated{};
  bool is_trial{};
};

}  // namespace panelqc
