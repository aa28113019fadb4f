#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "core/panel/panel.hpp"
#include "core/record/account.hpp"
#include "core/record/coverage.hpp"
#include "core/record/draft.hpp"
#include "core/record/record.hpp"
#include "metrology/edid/edid.hpp"
#include "metrology/imaging/common/blemish.hpp"
#include "metrology/signal/edges.hpp"
#include "metrology/touch/touch_frames.hpp"

// Every JSON document that the program prints. Their fields are a contract: add to them, and change none.
namespace panelqc {

[[nodiscard]] std::string run_json(const RunRecord& run, std::span<const std::filesystem::path> reports = {},
                                   const Message& after_fault = {});
// This also has the run's readings, its waveforms and the text of its files.
[[nodiscard]] std::string raw_run_json(const RunRecord& run);
// This leaves out what the run measured.
[[nodiscard]] std::string run_summary_json(const RunRecord& run);

// With its coverage, if that is given.
[[nodiscard]] std::string spec_json(const PanelSpec& panel, std::span<const CoverageRow> coverage = {});
[[nodiscard]] std::string comparison_json(const RunRecord& before, const RunRecord& after,
                                          std::span<const std::string> drift = {});
[[nodiscard]] std::string check_json(std::span<const std::string> files, std::span<const std::string> warnings);
[[nodiscard]] std::string edid_json(const Edid& edid);
[[nodiscard]] std::string edges_json(const EdgeAnalysis& analysis, const std::vector<Message>& guesses);

[[nodiscard]] std::string touches_json(const Touches& touches);
[[nodiscard]] std::string measurements_json(const std::vector<Measurement>& measurements);
[[nodiscard]] std::string photograph_json(const PhotographFindings& findings);

// An object of strings, on one line.
[[nodiscard]] std::string flat_json(std::initializer_list<std::pair<std::string_view, std::string_view>> fields);
[[nodiscard]] std::string numbers_json(std::initializer_list<std::pair<std::string_view, double>> fields);
// An object with one list of strings.
[[nodiscard]] std::string list_json(std::string_view name, const Names& items);
// Joins the documents into one array, in which each starts a line.
[[nodiscard]] std::string json_array(std::span<const std::string> documents);

// This is like a panel's JSON, with the page of each limit and the rows that were left out.
[[nodiscard]] std::string draft_json(const Draft& draft);

// An account's JSON never has its secrets.
[[nodiscard]] std::string account_json(const Account& account);
[[nodiscard]] std::string accounts_json(const std::vector<Account>& accounts);

}  // namespace panelqc
