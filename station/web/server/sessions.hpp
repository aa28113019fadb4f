#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "core/base/clock.hpp"
#include "station/web/server/access.hpp"

namespace panelqc {

// Who is signed in at which browser. A restart of the station signs everybody out.
class Sessions {
public:
  // The plant's console has no database, and so no accounts.
  Sessions(const Settings& settings, std::filesystem::path database)
      : settings_{&settings}, database_{std::move(database)} {}

  // Returns the secret for the browser to keep.
  [[nodiscard]] std::string open(const Account& account);
  void close(const std::string& secret);

  // While what it returns lasts, that session's time does not run. It must not outlive the sessions.
  [[nodiscard]] std::shared_ptr<void> hold(const std::string& secret);

  // A session ends when its time is up, or when its account changes. Only an action starts that time again, since a
  // page that is left open goes on reading.
  [[nodiscard]] Caller identify(std::string_view token, const std::string& secret, bool is_action);

private:
  struct Session {
    std::int64_t account_version{};
    Time last_action;
    int holds{};
  };

  const Settings* settings_;
  std::filesystem::path database_;
  std::mutex mutex_;
  std::map<std::string, Session> sessions_;
  std::optional<std::vector<Account>> accounts_;  // As they were last read.
};

}  // namespace panelqc
