.PHONY: bench-native bench-scaling bench-transports scaling-classes sizing-table

SCALING_JAVA = "$(JAVA_HOME)/bin/java" @libexec/jvm.options -Dstdout.encoding=UTF-8 \
  -cp 'bench/target/classes:bench/target/lib/*'
SCALING = org.warpline.internal.bench.scaling

# The launcher with its options. These two keep the ranks on this machine's shared memory.
ON_MPICH = env UCX_TLS=self,sm mpiexec.mpich -hosts 127.0.0.1 -launcher fork
ON_OPEN_MPI = mpiexec.openmpi --allow-run-as-root --bind-to none --mca pml ob1 --mca btl self,vader \
  --mca oob_tcp_if_include lo
MPIEXEC ?= $(if $(shell command -v mpiexec.mpich),$(ON_MPICH),$(if $(shell command -v mpiexec.openmpi),$(ON_OPEN_MPI)))

bench: bench-scaling bench-transports

# SIZES="128 256" picks the grids. QUICK=1 sets only two MPI ranks against two threads, on one grid.
bench-scaling: scaling-classes
	MPIEXEC='$(MPIEXEC)' $(SCALING_JAVA) $(SCALING).$(if $(QUICK),RanksAgainstThreads,ScalingTable) . $(SIZES)

# The rates of docs/sizing.md.
bench-transports: scaling-classes
	@printf '| Transport | One message | Each way, for each rank |\n|---|--:|--:|\n'
	@$(if $(MPIEXEC),$(MPIEXEC) -n 2 $(SCALING_JAVA) $(SCALING).TransportRates)
	@$(SCALING_JAVA) $(SCALING).TransportRates --ranks 2

# A pair at its own resolution, through the pipeline on two local SLURM nodes. SIZE=384 by default.
bench-native: build
	bench/native-pair $(SIZE)

sizing-table: scaling-classes
	$(SCALING_JAVA) $(SCALING).SizingTable docs/sizing.md

scaling-classes: build
	$(MVN) -q -pl bench -am package -Dmaven.test.skip
