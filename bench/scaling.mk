.PHONY: bench-scaling scaling-classes sizing-table

SCALING_JAVA = "$(JAVA_HOME)/bin/java" -XX:+UseSerialGC -cp 'bench/target/classes:bench/target/lib/*'

bench: bench-scaling

# SIZES="128 256" picks the grids.
bench-scaling: scaling-classes
	$(SCALING_JAVA) -Dstdout.encoding=UTF-8 org.warpline.internal.bench.scaling.ScalingTable . $(SIZES)

sizing-table: scaling-classes
	$(SCALING_JAVA) org.warpline.internal.bench.scaling.SizingTable docs/sizing.md

scaling-classes: build
	$(MVN) -q -pl bench -am package -Dmaven.test.skip
