#define DOCTEST_CONFIG_IMPLEMENT
#include <cstdlib>

#include <doctest/doctest.h>

int main(int argc, char** argv) {
  setenv("RC_PARAMS", "seed=1 max_success=200", 0);
  return doctest::Context{argc, argv}.run();
}
