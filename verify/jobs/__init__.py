"""Running jobs on cores or a cluster, writing their certificates, and handing saved ones to the kernel."""
