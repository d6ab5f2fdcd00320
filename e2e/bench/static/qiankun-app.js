// The entry of a qiankun app in the switch workload. It runs in qiankun's sandbox, on the host's Lit.
window.lifecycles = window.createLifecycles();
