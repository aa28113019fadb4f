#include "station/web/server/sessions.hpp"

#include <algorithm>

#include "db/accounts/accounts.hpp"
#include "station/app/accounts.hpp"

namespace panelqc {

std::string Sessions::open(const Account& account) {
  auto secret = random_secret();
  const std::scoped_lock lock{mutex_};
  sessions_[secret] = {account.version, RealClock{}.now()};
  return secret;
}

void Sessions::close(const std::string& secret) {
  const std::scoped_lock lock{mutex_};
  sessions_.erase(secret);
}

std::shared_ptr<void> Sessions::hold(const std::string& secret) {
  const auto count = [this, secret](int more) {
    const std::scoped_lock lock{mutex_};
    if (const auto session = sessions_.find(secret); session != sessions_.end()) {
      session->second.holds += more;
      session->second.last_action = RealClock{}.now();
    }
  };
  count(1);
  return {nullptr, [count](void* /*nothing*/) { count(-1); }};
}

Caller Sessions::identify(std::string_view token, const std::string& secret, bool is_action) {
  Caller caller{rights_of(token, settings_->tokens)};
  if (database_.empty()) {
    return caller;
  }
  std::optional<std::vector<Account>> read;
  try {
    read = all_accounts({database_, Store::Open::existing});
  } catch (const std::exception&) {
    read.reset();  // A run must still be stopped and watched, so the accounts that were last read stand in.
  }
  const auto now = RealClock{}.now();
  const std::scoped_lock lock{mutex_};
  if (read) {
    accounts_ = read;
  }
  const auto accounts = accounts_.value_or(std::vector<Account>{});
  // Where nothing is known, the station may have accounts.
  caller.has_accounts = !accounts_ || !accounts.empty();
  if (caller.has_accounts && !settings_->tokens.any()) {
    caller.rights = Rights::stop;
  }
  std::erase_if(sessions_, [&](const auto& entry) {
    return entry.second.holds == 0 && now - entry.second.last_action > settings_->sign_out_after;
  });
  if (const auto session = sessions_.find(secret); session != sessions_.end()) {
    if (const auto account = std::ranges::find(accounts, session->second.account_version, &Account::version);
        account != accounts.end()) {
      if (is_action) {
        session->second.last_action = now;
      }
      return {Rights::operate, *account, true};
    }
  }
  return caller;
}

}  // namespace panelqc
