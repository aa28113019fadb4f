#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "reports/model/document.hpp"
#include "station/line/slot_state.hpp"

namespace panelqc {

// A fixture and the thread that works it. Whoever watches it only takes copies, and so cannot hold it up.
class Slot final : private Operator {
public:
  struct Config {
    const Bench& bench;
    const PanelSpec& some_panel;  // Whose order of power-off is taken until a panel is known.
    Site& site;
    std::filesystem::path database;
    std::filesystem::path reports;
    Branding branding;
  };

  // It makes the fixture safe first. When it goes, it aborts its run and waits for the power-off.
  explicit Slot(Config config);
  ~Slot() override;

  // Each throws a Refusal if this is not the moment for it. `seen` is the number of the slot's job as the sender saw
  // it, so that a late or repeated request cannot hit the next panel.
  void start(Job job, std::optional<long> seen = {});
  void abort(std::optional<long> seen = {});
  void secure();
  // Switches everything off, and then opens each instrument as `doctor` does.
  void check_instruments();
  void answer(long question, const std::string& text);
  // The photograph shows the defect with that mark, or with 0 none in particular.
  void attach(long question, Attachment photograph, int mark);
  [[nodiscard]] Question open_question(long question) const;

  // Aborts its run, and takes no other.
  void close();

  [[nodiscard]] int number() const { return config_.bench.slot; }
  [[nodiscard]] long version() const;
  [[nodiscard]] SlotState state() const;

private:
  void change(const std::function<void(SlotState&)>& edit);
  void require_free() const;
  void require_seen(std::optional<long> job) const;
  void require_open(long question) const;
  void work(const std::stop_token& closing);
  // These throw nothing, since an exception that left this thread would end every slot.
  [[nodiscard]] std::vector<Message> switch_off();
  void make_safe(const std::stop_token& closing);
  [[nodiscard]] std::vector<InstrumentState> examine_instruments(const std::stop_token& closing);
  // Returns nothing if the steps before the run have turned the panel away.
  [[nodiscard]] std::optional<Labels> admitted_by_station(const Job& job, const Station& station);
  void carry_out(const Job& job, const std::stop_token& stop);
  void work_by_hand(const Job& job, const std::stop_token& stop);

  void keep_photographs(const Question& question);
  std::string ask(const Question& question, const std::stop_token& stop) override;

  Config config_;
  Store store_;
  PanelSpec panel_;
  std::vector<InstrumentUsed> instruments_;  // The instruments of the last run, if its power-off was not confirmed.
  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  SlotState state_;
  std::optional<Job> next_;
  std::optional<std::string> answer_;
  std::vector<std::pair<Attachment, int>> photographs_;  // These and their marks are on their way to the slot's thread.
  std::stop_source stop_;
  std::jthread thread_;
};

}  // namespace panelqc
