package dev.mantle.benchmarks;

/** One measurement. */
interface Benchmark {
    void run(BenchmarkDatabase server, BenchmarkReport report) throws Exception;
}
