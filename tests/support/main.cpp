#define DOCTEST_CONFIG_IMPLEMENT
#include <cstdlib>

#include <doctest/doctest.h>
#include <opencv2/core/utility.hpp>

int main(int argc, char** argv) {
  setenv("RC_PARAMS", "seed=1 max_success=200", 0);
#ifdef __SANITIZE_THREAD__
  cv::setNumThreads(0);  // TSan cannot see the locks of OpenCV's pool of threads.
#endif
  return doctest::Context{argc, argv}.run();
}
