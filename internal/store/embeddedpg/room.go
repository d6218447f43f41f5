package embeddedpg

import "fmt"

// leastRoom is one 16 MiB file of the write-ahead log and a little more. PostgreSQL stops when it cannot make one.
const leastRoom = 20 << 20

// DiskFull reports whether the data folder's disk has too little room for PostgreSQL to be sure of running.
func (c *Cluster) DiskFull() bool { return c.diskFull() }

// diskFull is false for a disk that cannot be measured.
func (o Options) diskFull(f folder) bool {
	measure := freeBytes
	if o.freeBytes != nil {
		measure = o.freeBytes
	}
	free, err := measure(f.cluster())
	if err != nil {
		free, err = measure(f.dir()) // There is no cluster yet.
	}
	return err == nil && free < leastRoom
}

// lacksRoom reports whether a full disk is why a program has just failed. Its log may have been too full to say so.
func (r *runner) lacksRoom() bool {
	return r.options.diskFull(r.folder) || r.log.blamesDisk()
}

// explain reports that PostgreSQL could not do something.
func (r *runner) explain(action string, err error) error {
	if r.lacksRoom() {
		return fmt.Errorf("PostgreSQL could not %s, because the disk that holds %s is full; %s", action, r.folder.dataDir, makeRoom)
	}
	return r.log.explain(action, err)
}

const makeRoom = "free 100 MB or more, without deleting anything in the folder postgres, and try again"
