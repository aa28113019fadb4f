#pragma once

#include <functional>

#include "instruments/protocol/scpi.hpp"
#include "instruments/roles/scope.hpp"

namespace panelqc {

struct Preamble {
  double format{};
  double type{};
  double points{};
  double count{};
  double x_increment{};
  double x_origin{};
  double x_reference{};
  double y_increment{};
  double y_origin{};
  double y_reference{};
};

// Returns nothing unless the preamble describes bytes, with a time and a voltage for each.
[[nodiscard]] std::optional<Preamble> parse_preamble(std::string_view reply);

// What the scopes of Rigol and Keysight have in common.
class ScpiScope : public Scope {
public:
  ScpiScope(Link link, Names models, Seconds first_reply_time)
      : scpi_{std::move(link), "\n", std::move(models), first_reply_time} {}

  std::string open(const std::stop_token& stop) final { return scpi_.open(stop); }
  std::string raw(std::string_view command, const std::stop_token& stop) final { return scpi_.raw(command, stop); }

  void arm(const CaptureRequest& request, const std::stop_token& stop) final;
  std::vector<Capture> fetch(Seconds patience, const std::stop_token& stop) final;

protected:
  static constexpr Seconds arming_time = 3s;

  // Sets channels and time, and returns the length of the record.
  virtual Seconds set_up(const CaptureRequest& request, const std::stop_token& stop) = 0;
  // Starts one acquisition, and says whether the scope came to wait for its trigger.
  virtual bool start(Seconds patience, const std::stop_token& stop) = 0;
  virtual void force_trigger() = 0;
  [[nodiscard]] virtual bool has_finished(const std::stop_token& stop) = 0;
  [[nodiscard]] virtual Capture download(Seconds length, const std::stop_token& stop) = 0;

  // The offset that a maker wants for a given voltage at the middle of the screen is that voltage times `offset_sign`.
  void set_view(const ScopeView& view, double offset_sign, const std::stop_token& stop);
  // Returns the length of a screen of that many divisions, with the trigger where the request wants it.
  Seconds set_time(const CaptureRequest& request, int divisions, const std::string& scale_header,
                   const std::string& position_header, const std::stop_token& stop);
  void set_number(const std::string& header, double value, double tolerance, const std::stop_token& stop);
  [[nodiscard]] bool comes_true(const std::function<bool()>& condition, Seconds patience, const std::stop_token& stop);
  // The bytes of the selected channel.
  [[nodiscard]] const std::string& samples(std::size_t count, const std::stop_token& stop);
  [[nodiscard]] Preamble preamble_in(std::string_view reply);
  [[nodiscard]] Scpi& scpi() { return scpi_; }

private:
  Scpi scpi_;
  std::string last_samples_;
  std::vector<ScopeView> views_;
  Seconds length_{};
};

}  // namespace panelqc
