#include "db/runs/hashing.hpp"

#include <array>
#include <bit>

#include <fmt/format.h>
#include <sqlite3.h>

namespace panelqc {

void Sha256::add(Row& row) {
  row_.clear();
  while (row.has_more()) {
    const auto value = row.next();
    const int type = value.getType();
    const auto text = type == SQLITE_TEXT || type == SQLITE_BLOB ? value.getString() : std::string{};
    std::uint64_t word = type == SQLITE_FLOAT     ? std::bit_cast<std::uint64_t>(value.getDouble())
                         : type == SQLITE_INTEGER ? value.getInt64()
                                                  : text.size();
    std::array<char, 9> head{static_cast<char>(type)};
    for (std::size_t byte = 1; byte < head.size(); ++byte, word >>= 8U) {
      head.at(byte) = static_cast<char>(word & 0xFFU);
    }
    row_.append(head.data(), head.size()).append(text);
  }
  add(row_ += 'R');
}

std::string Sha256::finish() {
  std::array<unsigned char, 32> hash{};
  if (!sound_ || EVP_DigestFinal(digest_.get(), hash.data(), nullptr) != 1) {
    throw StationFault{coded("hash_failed", "OpenSSL cannot make a SHA-256 hash.")};
  }
  return fmt::format("{:02x}", fmt::join(hash, ""));
}

std::string sha256_of(std::string_view bytes) {
  Sha256 digest;
  digest.add(bytes);
  return digest.finish();
}

std::string last_seal(Store::Connection& db) {
  std::string hash;
  db.each_row("SELECT hash FROM seals ORDER BY number DESC LIMIT 1", [&](Row& row) { hash = row.text(); });
  return hash;
}

}  // namespace panelqc
