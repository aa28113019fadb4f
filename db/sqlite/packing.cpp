#include "db/sqlite/packing.hpp"

#include <bit>
#include <cstdint>
#include <cstring>

#include <zlib.h>

#include "core/base/errors.hpp"

namespace panelqc {
namespace {

static_assert(std::endian::native == std::endian::little);
constexpr std::size_t prefix = sizeof(std::uint64_t);
constexpr std::size_t best_ratio = 1032;  // No deflate stream expands more.

template <class T>
auto* zlib_bytes(T* data) {
  return reinterpret_cast<std::conditional_t<std::is_const_v<T>, const Bytef, Bytef>*>(data);
}

template <class Item>
std::string pack_items(std::span<const Item> items) {
  const std::uint64_t count = items.size();
  uLongf size = compressBound(items.size_bytes());
  std::string blob(prefix + size, '\0');
  std::memcpy(blob.data(), &count, prefix);
  if (compress2(zlib_bytes(&blob[prefix]), &size, zlib_bytes(items.data()), items.size_bytes(), Z_BEST_SPEED) != Z_OK) {
    throw StationFault{coded("compression_failed", "raw data could not be compressed.")};
  }
  blob.resize(prefix + size);
  return blob;
}

template <class Items>
Items unpack_items(std::string_view blob) {
  constexpr std::size_t item_size = sizeof(typename Items::value_type);
  std::uint64_t count = 0;
  if (blob.size() > prefix) {
    std::memcpy(&count, blob.data(), prefix);
    Items items(std::min(count, blob.size() * best_ratio / item_size), typename Items::value_type{});
    uLongf size = items.size() * item_size;
    if (uncompress(zlib_bytes(items.data()), &size, zlib_bytes(&blob[prefix]), blob.size() - prefix) == Z_OK &&
        size == count * item_size) {
      return items;
    }
  }
  throw StationFault{coded("stored_data_damaged", "a stored waveform or recording is damaged.")};
}

}  // namespace

std::string pack(std::span<const double> numbers) { return pack_items(numbers); }
std::vector<double> unpack(std::string_view blob) { return unpack_items<std::vector<double>>(blob); }

std::string pack_text(std::string_view text) { return pack_items(std::span{text}); }
std::string unpack_text(std::string_view blob) { return unpack_items<std::string>(blob); }

}  // namespace panelqc
