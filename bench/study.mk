.PHONY: bench-study

bench-study: build ## Measure label fusion and the template on the NIREP brains
	rm -rf bench/target/study
	$(BENCH_PYTHON) bench/study.py fusion --out bench/target/study/fusion
	$(BENCH_PYTHON) bench/study.py template --out bench/target/study/template
