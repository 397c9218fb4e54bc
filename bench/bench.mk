# Debian keeps nibabel, SciPy and Matplotlib in its own Python, which may not be first on the PATH.
BENCH_PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

.PHONY: bench bench-kernels bench-paper bench-peers bench-robustness

bench: bench-kernels bench-paper bench-peers ## Measure kernels, scaling, and whole runs beside the installed peers

bench-kernels: build
	$(MVN) -q -pl bench -am package -Dmaven.test.skip
	"$(JAVA_HOME)/bin/java" @libexec/jvm.options --add-modules=jdk.incubator.vector \
	  -cp 'bench/target/classes:bench/target/lib/*' org.warpline.internal.bench.KernelTable

bench-paper: build
	$(BENCH_PYTHON) bench/paper.py --out bench/target/paper

bench-peers: build
	$(BENCH_PYTHON) bench/peers.py --out bench/target/peers

bench-robustness: build
	$(BENCH_PYTHON) bench/robustness.py --out bench/target/robustness
