# Compiles the files of HiGHS in batches, so that their common headers are read once for each batch.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)
