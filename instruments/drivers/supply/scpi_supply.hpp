#pragma once

#include "instruments/bench/drivers.hpp"
#include "instruments/drivers/supply/linked_supply.hpp"
#include "instruments/protocol/scpi.hpp"

namespace panelqc {

// A supply with SCPI's standard commands. Makers differ in how a channel is named, and in their protection.
class ScpiSupply : public LinkedSupply {
public:
  ScpiSupply(const DriverContext& context, Names models) : scpi_{context.make_link(), "\n", std::move(models)} {}

  std::string open(const std::stop_token& stop) override { return scpi_.open(stop); }
  std::string raw(std::string_view command, const std::stop_token& stop) final { return scpi_.raw(command, stop); }

  void configure(Channel channel, const RailSetting& setting, const std::stop_token& stop) final;
  void verify(Channel channel, const RailSetting& setting, const std::stop_token& stop) final;
  bool is_on(Channel channel, const std::stop_token& stop) final;
  Load measure(Channel channel, const std::stop_token& stop) final;
  Regulation regulation(Channel channel, const std::stop_token& stop) override;

protected:
  // Returns the command in the form that acts on that channel.
  [[nodiscard]] virtual std::string on(Channel channel, std::string_view command, const std::stop_token& stop) = 0;
  // Clears any trip, and leaves overloads to the current limit.
  virtual void prepare_protection(Channel channel, const std::stop_token& stop) = 0;
  virtual void verify_protection(Channel channel, const std::stop_token& stop) = 0;

  void set(Channel channel, std::string_view command, const std::stop_token& stop);
  [[nodiscard]] double number(Channel channel, std::string_view question, const std::stop_token& stop);
  [[nodiscard]] bool flag(Channel channel, std::string_view question, const std::stop_token& stop);
  void expect_flag(Channel channel, std::string_view question, bool value, const std::stop_token& stop);
  [[nodiscard]] Scpi& scpi() { return scpi_; }

private:
  void send_on(Channel channel, const std::stop_token& stop) final { set(channel, "OUTP 1", stop); }
  Link& link() final { return scpi_.link(); }

  Scpi scpi_;
};

}  // namespace panelqc
