#include "db/packing.hpp"

#include <bit>
#include <cstdint>
#include <cstring>

#include <zlib.h>

#include "core/errors.hpp"

namespace panelqc {
namespace {

static_assert(std::endian::native == std::endian::little);
constexpr std::size_t prefix = sizeof(std::uint64_t);
constexpr std::size_t best_ratio = 1032;  // No deflate stream expands more.

template <class T>
auto* zlib_bytes(T* data) {
  return reinterpret_cast<std::conditional_t<std::is_const_v<T>, const Bytef, Bytef>*>(data);
}

}  // namespace

std::string pack(std::span<const double> numbers) {
  const std::uint64_t count = numbers.size();
  uLongf size = compressBound(numbers.size_bytes());
  std::string blob(prefix + size, '\0');
  std::memcpy(blob.data(), &count, prefix);
  if (compress2(zlib_bytes(&blob[prefix]), &size, zlib_bytes(numbers.data()), numbers.size_bytes(), Z_BEST_SPEED) !=
      Z_OK) {
    throw StationFault{"a waveform could not be compressed."};
  }
  blob.resize(prefix + size);
  return blob;
}

std::vector<double> unpack(std::string_view blob) {
  std::uint64_t count = 0;
  if (blob.size() > prefix) {
    std::memcpy(&count, blob.data(), prefix);
    std::vector<double> numbers(std::min(count, blob.size() * best_ratio / sizeof(double)));
    uLongf size = numbers.size() * sizeof(double);
    if (uncompress(zlib_bytes(numbers.data()), &size, zlib_bytes(&blob[prefix]), blob.size() - prefix) == Z_OK &&
        size == count * sizeof(double)) {
      return numbers;
    }
  }
  throw StationFault{"a stored waveform is damaged."};
}

}  // namespace panelqc
