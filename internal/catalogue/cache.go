package catalogue

import (
	"os"
	"path/filepath"
)

// CacheVariable is the environment variable that moves the cache.
const CacheVariable = "STEPLINT_CACHE"

// CacheDir returns the absolute path of the folder for fetched editions, or "" if the user has none.
func CacheDir() string {
	if dir := os.Getenv(CacheVariable); dir != "" {
		absolute, _ := filepath.Abs(dir) // without a working directory there is no such folder
		return absolute
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "steplint", "schemas")
}
