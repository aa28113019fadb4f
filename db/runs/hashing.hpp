#pragma once

#include <memory>
#include <string>

#include <openssl/evp.h>

#include "db/sqlite/connection.hpp"

// For the files that make and check seals.
namespace panelqc {

class Sha256 {
public:
  void add(std::string_view bytes) {
    sound_ = sound_ && EVP_DigestUpdate(digest_.get(), bytes.data(), bytes.size()) == 1;
  }
  // Each value says what it is and how long, so that no two different rows give the same bytes.
  void add(Row& row);
  [[nodiscard]] std::string finish();

private:
  std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> digest_{EVP_MD_CTX_new(), EVP_MD_CTX_free};
  bool sound_{EVP_DigestInit(digest_.get(), EVP_sha256()) == 1};
  std::string row_;
};

[[nodiscard]] std::string last_seal(Store::Connection& db);

// Each says what is wrong in a sentence, or else is empty. `row` has a seal's kind, subject and digest next.
[[nodiscard]] std::string check_record_seal(Store::Connection& db, Row& row, const std::string& previous,
                                            const std::string& hash);
[[nodiscard]] std::string find_unsealed_record(Store::Connection& db);

}  // namespace panelqc
